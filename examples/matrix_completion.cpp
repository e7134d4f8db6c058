// Recovers a matrix of low rank from a third of its entries: the least nuclear norm that agrees with them.
#include <iostream>
#include <minty/minty.hpp>

int main() {
  constexpr Eigen::Index rows = 60;
  constexpr Eigen::Index cols = 50;
  const Eigen::MatrixXd matrix = Eigen::MatrixXd::Random(rows, 2) * Eigen::MatrixXd::Random(2, cols);
  const Eigen::VectorXd truth = matrix.reshaped();

  // A box that is one point on the entries that were seen, and the whole line on the others.
  const Eigen::ArrayX<bool> seen = Eigen::ArrayXd::Random(rows * cols) > 1.0 / 3;
  const minty::prox::Box agrees{seen.select(truth, -minty::infinity), seen.select(truth, minty::infinity)};

  const auto result =
      minty::solve(minty::douglas_rachford(minty::prox::Nuclear{rows, cols}, agrees), {.tolerance = 1e-6});

  const double error = (result.x - truth).norm() / truth.norm();
  std::cout << result.status << " after " << result.iterations << " iterations, from " << seen.count()
            << " of " << seen.size() << " entries\nrelative error " << error << '\n';
  return result.status == minty::Status::converged && error < 1e-4 ? 0 : 1;
}
