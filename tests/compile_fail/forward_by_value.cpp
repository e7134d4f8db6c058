// expect: takes its output by value
#include <minty/operators/make_operator.hpp>

using Eigen::VectorXd;

int main() {
  VectorXd x = VectorXd::Ones(2);
  minty::make_forward([](const VectorXd& in, VectorXd out) { out = in; }).apply(x, x);
}
