// Optimal play in rock, paper, scissors, where a win with rock pays double: min over x of max(Kx).
#include <iostream>
#include <minty/minty.hpp>

int main() {
  // What we lose. Their move picks the row, and ours the column.
  const Eigen::Matrix3d loss{{0, -1, 2}, {1, 0, -1}, {-2, 1, 0}};

  // The multipliers of the maximum are the other player's strategy.
  const auto play = minty::solve(minty::pdhg(minty::prox::Simplex{}, loss, minty::prox::Maximum{}));

  const double gap = (loss * play.x).maxCoeff() - (loss.transpose() * play.dual).minCoeff();
  std::cout << play.status << " after " << play.iterations << " iterations\nours:   " << play.x.transpose()
            << "\ntheirs: " << play.dual.transpose() << "\nneither can gain more than " << gap << '\n';
  return play.status == minty::Status::converged && gap < 1e-6 ? 0 : 1;
}
