// expect: takes its output by value
#include <minty/splittings/metric_resolvent.hpp>

using Eigen::VectorXd;

int main() {
  VectorXd x = VectorXd::Ones(2);
  minty::make_metric_resolvent([](const auto& rhs, double, VectorXd out) {
    out = rhs;
  }).solve_in_metric(x, 1.0, x);
}
