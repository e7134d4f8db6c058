// A user's firmware, which asks for a solve with no clock.
#define MINTY_BARE_METAL
#include <minty/minty.hpp>

int main() {
  const minty::prox::SquaredDistance distance{Eigen::Vector2d(-1, 3)};
  const auto result = minty::solve(minty::douglas_rachford(minty::prox::Box{0, 2}, distance));
  const bool is_right = (result.x - Eigen::Vector2d(0, 2)).norm() < 1e-6;
  return result.status == minty::Status::converged && is_right && result.seconds == 0 ? 0 : 1;
}
