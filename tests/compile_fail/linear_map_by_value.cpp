// expect: takes its output by value
#include <minty/linear/make_linear_map.hpp>

using Eigen::VectorXd;

int main() {
  VectorXd x = VectorXd::Ones(2);
  const auto good = [](const auto& in, auto& out) { out = in; };
  minty::make_linear_map(2, 2, good, [](auto in, auto out) mutable { out = in; }).apply_adjoint(x, x);
}
