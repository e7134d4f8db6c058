// Splits a matrix into one of low rank and a sparse one: min ‖L‖_* + λ‖M − L‖₁. robust_pca.png has M, L and
// |M − L|.
#include <iostream>
#include <minty/minty.hpp>

#include "support/pictures/panels.hpp"

int main() {
  using namespace minty;
  using Eigen::ArrayXd, Eigen::ArrayXXd, Eigen::MatrixXd;
  constexpr Index n = 96;

  // A tartan of rank 3, with a tenth of its entries replaced by noise.
  const ArrayXd t = ArrayXd::LinSpaced(n, 0, 1);
  const Eigen::VectorXd stripes = (25 * t).sin().sign();
  const Eigen::VectorXd waves = (9 * t).cos();
  const MatrixXd tartan =
      0.5 + (0.2 * stripes * stripes.transpose() + 0.25 * waves * waves.transpose()).array();
  const MatrixXd M = (ArrayXXd::Random(n, n) > 0.8).select(ArrayXXd::Random(n, n).abs(), tartan.array());

  auto problem = douglas_rachford(prox::Nuclear{}, translated(prox::L1{1 / std::sqrt(n)}, M));
  const auto result = solve(problem);
  const MatrixXd& L = result.x;

  examples::write_panels("robust_pca.png", {M, L, (M - L).cwiseAbs()}, 2);
  const double error = (L - tartan).norm() / tartan.norm();
  std::cout << result.status << " after " << result.iterations << " iterations\nrelative error " << error
            << ", against " << (M - tartan).norm() / tartan.norm() << " in the data\nwrote robust_pca.png\n";
  return result.status == Status::converged && error < 1e-6 ? 0 : 1;
}
