// The quickstart's loop with Eigen alone: Douglas-Rachford on a lasso, under Kim's method with restarts.
#include <Eigen/Dense>
#include <Eigen/Sparse>
#include <iostream>

int main() {
  const Eigen::MatrixXd a = Eigen::MatrixXd::Random(20, 40);
  const Eigen::VectorXd b = 2 * a.col(3) - a.col(17);
  const Eigen::LLT<Eigen::MatrixXd> factor(Eigen::MatrixXd::Identity(40, 40) + a.transpose() * a);
  const Eigen::VectorXd projected = a.transpose() * b;
  Eigen::VectorXd y = Eigen::VectorXd::Zero(40);
  Eigen::VectorXd anchor = y;
  Eigen::VectorXd u = y;
  for (int count = 0; count < 100'000; ++count) {
    u = factor.solve(y + projected);
    const Eigen::VectorXd reflected = 2 * u - y;
    const Eigen::VectorXd image = y + reflected - reflected.cwiseMax(-0.001).cwiseMin(0.001) - u;
    if ((image - y).norm() < 1e-10) break;
    const int k = count % 50;
    y = (anchor + (k + 1) * (2 * image - y)) / (k + 2);
    if (k == 49) anchor = y = image;
  }
  std::cout << u[3] << ' ' << u[17] << '\n';
}
