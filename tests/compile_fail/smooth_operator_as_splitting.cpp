// expect: the first argument must be a splitting
#include <minty/operators/least_squares.hpp>
#include <minty/policies/default_policy.hpp>

int main() {
  const Eigen::MatrixXd A = Eigen::MatrixXd::Ones(2, 3);
  const Eigen::VectorXd b = Eigen::VectorXd::Ones(2);
  const auto fit = minty::solve(minty::prox::LeastSquares{A, b});
  return fit.status == minty::Status::converged ? 0 : 1;
}
