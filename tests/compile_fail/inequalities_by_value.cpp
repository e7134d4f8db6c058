// expect: takes its output by value
#include <minty/core/solve.hpp>
#include <minty/operators/squared_l2.hpp>
#include <minty/operators/zero.hpp>
#include <minty/policies/proximal_point.hpp>
#include <minty/splittings/inequality_alm.hpp>

using Eigen::VectorXd;

int main() {
  const minty::Inequalities constraints{1, [](const auto& x, auto out) { out = x; },
                                        [](const auto&, const auto& w, auto& out) { out = w; }};
  minty::solve(minty::inequality_alm(minty::prox::SquaredL2{}, constraints, minty::prox::Zero{},
                                     VectorXd::Ones(1), {.strong_convexity = 1}),
               minty::ProximalPoint{});
}
