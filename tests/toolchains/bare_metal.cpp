// A fixed-size solve with no heap, exceptions, clock or start-up code.
#include <minty/minty.hpp>

/// min ½‖Ax − b‖² within a box. Without the box, the solution would be (2, −1).
extern "C" int solve_and_check() {
  const Eigen::Matrix<float, 3, 2> a{{1, 0}, {0, 2}, {1, 1}};
  const Eigen::Vector3f b{2, -2, 1};
  const auto result =
      minty::solve(minty::douglas_rachford(minty::prox::Box{0, 5}, minty::prox::LeastSquares{a, b}));
  return result.status == minty::Status::converged && (result.x - Eigen::Vector2f(1.5F, 0)).norm() < 1e-2F
             ? 0
             : 1;
}

#ifdef __arm__
/// Leaves the emulator by Linux's exit, with the result as its code.
extern "C" [[gnu::naked]] void entry() { asm("bl solve_and_check\n movs r7, #1\n svc 0"); }
#else
int main() { return solve_and_check(); }
#endif
