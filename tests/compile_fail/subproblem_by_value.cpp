// expect: takes its output by value
#include <minty/splittings/subproblem.hpp>

using Eigen::VectorXd;

int main() {
  VectorXd x = VectorXd::Ones(2);
  minty::make_subproblem([](const auto& target, double, auto out) {
    out = target;
  }).solve_subproblem(x, 1.0, x);
}
