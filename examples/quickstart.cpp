// Finds a sparse x from half as many equations as unknowns: min ½‖Ax − b‖² + 0.001‖x‖₁.
#include <iostream>
#include <minty/minty.hpp>

int main() {
  const Eigen::MatrixXd A = Eigen::MatrixXd::Random(20, 40);
  Eigen::VectorXd truth = Eigen::VectorXd::Zero(40);
  truth[3] = 2;
  truth[17] = -1;
  const Eigen::VectorXd b = A * truth;

  auto lasso = minty::douglas_rachford(minty::prox::LeastSquares{A, b}, minty::prox::L1{0.001});
  const auto fit = minty::solve(lasso, minty::Restarted{minty::Kim{}}, {.tolerance = 1e-10});

  std::cout << fit.status << " after " << fit.iterations << " iterations\n";
  for (Eigen::Index i = 0; i < fit.x.size(); ++i) {
    if (std::abs(fit.x[i]) > 1e-3)
      std::cout << "x[" << i << "] = " << fit.x[i] << ", truly " << truth[i] << '\n';
  }
  return fit.status == minty::Status::converged ? 0 : 1;
}
