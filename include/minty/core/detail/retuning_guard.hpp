// When a splitting must keep its steps at a restart.
#pragma once

#include <minty/core/detail/robust_norm.hpp>

namespace minty::detail {

template <class Scalar, bool KnowsSizes>
class RetuningGuard {
 public:
  void keep_within_reach(double tolerance) { tolerance_ = tolerance; }

  bool is_safe(auto& run) {
    if constexpr (KnowsSizes) {
      const Sizes plain = run.sizes(false);
      if (is_down_to_rounding(run, plain) || is_about_to_lose_tolerance(run, plain)) return false;
      earlier_gain_ = run.error_gain();
    }
    return true;
  }

 private:
  /// Such moves say nothing about the steps.
  static bool is_down_to_rounding(auto& run, const Sizes& plain) {
    const double noise = 64 * epsilon<Scalar> * plain.whole();
    const double error = run.residual() + run.inner_error();
    return error <= noise && error <= noise * share_of_the_rest(plain, run.sizes(true));
  }

  /// While one side stands still, each retuning shortens its step. That magnifies the rounding that a
  /// tolerance must allow for, up to tenfold a time.
  bool is_about_to_lose_tolerance(const auto& run, const Sizes& plain) const {
    constexpr double runaway = 3;  // Just under the root of the largest change of a step.

    const double rounding = run.error_gain() * epsilon<Scalar> * plain.whole();
    return run.error_gain() > runaway * earlier_gain_ && rounding <= tolerance_ &&
           100 * rounding > tolerance_;
  }

  double tolerance_ = 0;
  double earlier_gain_ = infinity;  // Before the latest retuning.
};

}  // namespace minty::detail
