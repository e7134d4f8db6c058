// expect: must all have the same scalar type
#include <minty/operators/l1.hpp>
#include <minty/operators/least_squares.hpp>
#include <minty/policies/default_policy.hpp>
#include <minty/splittings/forward_backward.hpp>

int main() {
  const Eigen::MatrixXf A = Eigen::MatrixXf::Ones(2, 3);
  const Eigen::VectorXd b = Eigen::VectorXd::Ones(2);
  const auto fit =
      minty::solve(minty::forward_backward(minty::prox::L1{0.1}, minty::prox::LeastSquares{A, b}));
  return fit.status == minty::Status::converged ? 0 : 1;
}
