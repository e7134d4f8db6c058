#include <minty/minty.hpp>

// The minimiser of ½‖x − (3, 0.5)‖² + ‖x‖₁ is (2, 0).
int main() {
  const minty::prox::SquaredDistance fit{Eigen::Vector2d{3, 0.5}};
  const auto result = minty::solve(minty::douglas_rachford(fit, minty::prox::L1{1.0}));
  return (result.x - Eigen::Vector2d{2, 0}).norm() < 1e-6 ? 0 : 1;
}
