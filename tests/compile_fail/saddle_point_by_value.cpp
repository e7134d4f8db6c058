// expect: takes its output by value
#include <minty/core/solve.hpp>
#include <minty/policies/proximal_point.hpp>
#include <minty/splittings/saddle_point.hpp>

using Eigen::VectorXd;

int main() {
  const auto solver = [](const VectorXd& a, const VectorXd& b, double, auto& u, auto v) { u = a, v = b; };
  minty::solve(minty::saddle_point(solver, 1, 1), minty::ProximalPoint{});
}
