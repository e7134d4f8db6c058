// expect: needs T to be the prox of a convex function
#include <minty/core/solve.hpp>
#include <minty/operators/make_operator.hpp>
#include <minty/policies/guler.hpp>
#include <minty/splittings/inclusion.hpp>

int main() {
  const auto turn = minty::make_resolvent([](const auto& x, double step, auto& out) {
    out = Eigen::Vector2d{x[0] - step * x[1], x[1] + step * x[0]} / (1 + step * step);
  });
  minty::solve(minty::inclusion(turn), minty::GulerFirst{}, Eigen::Vector2d{1, 0});
}
