// expect: the start must be complex where the data are, and real where they are real
#include <minty/operators/l1.hpp>
#include <minty/operators/least_squares.hpp>
#include <minty/policies/default_policy.hpp>
#include <minty/splittings/douglas_rachford.hpp>

int main() {
  const Eigen::MatrixXd A = Eigen::MatrixXd::Ones(2, 3);
  const Eigen::VectorXd b = Eigen::VectorXd::Ones(2);
  auto lasso = minty::douglas_rachford(minty::prox::LeastSquares{A, b}, minty::prox::L1{0.1});
  const auto fit = minty::solve(lasso, Eigen::VectorXcd::Zero(3));
  return fit.status == minty::Status::converged ? 0 : 1;
}
