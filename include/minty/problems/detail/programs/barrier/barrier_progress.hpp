// From the gap of each barrier step and the errors of those that are judged: when to judge, when to polish,
// and when to give up.
#pragma once

#include <algorithm>
#include <minty/core/types.hpp>

namespace minty::detail {

class BarrierProgress {
 public:
  BarrierProgress(double tolerance, double gap)
      : near_(std::max(near_error, 10 * tolerance)), first_gap_(gap), gap_(gap), least_gap_(gap) {}

  void note_step(double gap) { ++count_, gap_ = gap; }

  /// Judging costs a fifth of a step. The error falls about as the gap does, which tells when it may be near.
  bool wants_judging() const {
    constexpr Index longest_wait = 4;
    return count_ >= judged_ + longest_wait || !(gap_ * std::min(error_, 1.0) > near_ * judged_gap_);
  }

  /// Returns whether the error by norms has fallen too little to rule out a ray.
  bool note_errors(double by_norms, double worst) {
    judged_ = count_;
    judged_gap_ = gap_;
    if (worst < 0.7 * least_error_ || (has_gap() && gap_ < least_gap_ / 2)) {
      advanced_ = count_;
      least_error_ = std::min(least_error_, worst);
      least_gap_ = std::min(least_gap_, gap_);
    }
    return by_norms > std::exchange(error_, by_norms) / 10;
  }

  /// Polishing costs a step, and ends the solve if the active bounds are known.
  bool wants_polishing(double shrink) const {
    constexpr double settled_shrink = 0.05;
    constexpr double fall_between_tries = 1e-3;
    return has_stalled() ||
           (error_ <= near_ && shrink < settled_shrink && gap_ < fall_between_tries * polished_gap_);
  }

  void note_polish() { polished_gap_ = gap_; }

  /// Far from the central path, steps can be short for long and yet recover. With no gap left they cannot.
  bool has_stalled() const { return count_ >= advanced_ + (has_gap() ? 60 : 8); }

 private:
  static constexpr double near_error = 1e-5;

  bool has_gap() const { return gap_ > 1e-25 * first_gap_; }

  double near_;
  double first_gap_;
  double gap_;
  double least_gap_;
  double judged_gap_ = infinity;
  double polished_gap_ = infinity;
  double error_ = infinity;
  double least_error_ = infinity;
  Index count_ = 0;
  Index judged_ = 0;
  Index advanced_ = 0;
};

}  // namespace minty::detail
