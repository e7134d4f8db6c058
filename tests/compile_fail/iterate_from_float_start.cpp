// expect: the start must have the same scalar type
#include <minty/core/iterate.hpp>
#include <minty/operators/l1.hpp>
#include <minty/operators/least_squares.hpp>
#include <minty/policies/default_policy.hpp>
#include <minty/splittings/douglas_rachford.hpp>

int main() {
  const Eigen::MatrixXd A = Eigen::MatrixXd::Ones(2, 3);
  const Eigen::VectorXd b = Eigen::VectorXd::Ones(2);
  auto lasso = minty::douglas_rachford(minty::prox::LeastSquares{A, b}, minty::prox::L1{0.1});
  for (const auto& step : minty::iterate(lasso, minty::Kim{}, Eigen::VectorXf::Zero(3))) {
    if (step.count() == 10) break;
  }
}
