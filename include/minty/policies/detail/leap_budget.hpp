// How far `Automatic` may still extrapolate. The budget is a number of moves, and is renewed only when the
// move has halved, so its sum is finite. It grows as it is used, but no plateau earns more: leaps there would
// carry a slow entry, or a run with no solution, to where its moves are too small for the stopping test to
// see.
#pragma once

#include <algorithm>
#include <cmath>
#include <concepts>
#include <limits>
#include <utility>

namespace minty::detail {

template <std::floating_point Scalar>
class LeapBudget {
 public:
  /// For a new T, whose moves have another length.
  void rescale() { funded_move_ = 0; }

  /// The longest leap from a point where one step moves this far.
  Scalar longest_at(Scalar move) {
    if (funded_move_ == 0) funded_move_ = move;
    if (move <= funded_move_ / 2) {
      funded_move_ = move;
      allowed_ = std::clamp(growth * std::exchange(spent_, 0), least(), least() * least() / 16);
    }
    move_ = std::min(move, funded_move_);
    return (allowed_ - spent_) * move_;
  }

  void spend(Scalar leap) { spent_ += leap > 0 ? leap / move_ : 0; }

 private:
  static constexpr Scalar growth = 4;

  /// A quarter of the digits. The most is well within the half that the test asks for.
  static Scalar least() { return 1 / std::sqrt(std::sqrt(std::numeric_limits<Scalar>::epsilon())); }

  Scalar allowed_ = least();
  Scalar spent_ = 0;
  Scalar funded_move_ = 0;
  Scalar move_ = 0;
};

}  // namespace minty::detail
