// expect: the arguments go in the order
#include <minty/policies/kim.hpp>
#include <minty/problems/regression.hpp>

int main() {
  const Eigen::MatrixXd A = Eigen::MatrixXd::Ones(2, 3);
  const Eigen::VectorXd b = Eigen::VectorXd::Ones(2);
  const auto fit =
      minty::solve(minty::LinearRegression(A, b, {.l1 = 0.1}), {.tolerance = 1e-8}, minty::Kim{});
  return fit.status == minty::Status::converged ? 0 : 1;
}
