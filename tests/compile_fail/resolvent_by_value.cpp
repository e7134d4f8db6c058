// expect: takes its output by value
#include <minty/operators/make_operator.hpp>

using Eigen::VectorXd;

int main() {
  VectorXd x = VectorXd::Ones(2);
  minty::make_resolvent([](const auto& in, double, auto out) { out = in; }).resolvent(x, 1, x);
}
