// How far a Newton step of a regression goes, and when the steps end.
#pragma once

#include <algorithm>
#include <minty/core/inexact.hpp>

namespace minty::detail {

/// The change of an objective, and what rounding alone could make of it.
struct Rise {
  double amount;
  double rounding;

  bool is_fall() const { return amount < -rounding; }
};

struct NewtonSearch {
  /// The relative rounding of a sum.
  static constexpr double value_rounding = 1e-14;

  /// Calls `rise_at(length)`, from 1 down, until Armijo's rule holds. The slope at 0 is −descent.
  static std::optional<Rise> along(double descent, const std::invocable<double> auto& rise_at) {
    double length = 1;
    for (int trial = 0; trial < most_trials; ++trial) {
      const Rise rise = rise_at(length);
      if (rise.amount <= rise.rounding - sufficient_share * length * descent) return rise;
      length *= shrinkage(length, descent, rise.amount);
    }
    return std::nullopt;
  }

 private:
  /// This only ends a search that has gone wrong.
  static constexpr int most_trials = 40;
  /// A step must gain this share of what its slope promises.
  static constexpr double sufficient_share = 1e-4;

  /// To the minimum of the parabola through what is known. There are kinks, so only within limits.
  static double shrinkage(double length, double descent, double rise) {
    constexpr double least = 0.3;
    constexpr double most = 0.5;
    const double shrink = length * descent / (2 * (rise + length * descent));
    return shrink > least ? std::min(shrink, most) : least;
  }
};

class NewtonProgress {
 public:
  /// Call it before each step. `fell` says whether the one before lowered the objective.
  bool ends(double error, double tolerance, bool fell) {
    stagnant_ = fell || error < least_ / 2 ? 0 : stagnant_ + 1;
    least_ = std::min(least_, error);
    certificate_.error = error;
    if (!(error > tolerance) || stagnant_ == most_stagnant_steps || steps() == most_steps) return true;
    ++certificate_.iterations;
    return false;
  }

  Index steps() const { return certificate_.iterations; }
  Certificate certificate() const { return certificate_; }

 private:
  /// Steps in a row that neither lower the objective nor halve the error: rounding has been reached.
  static constexpr int most_stagnant_steps = 2;
  /// This only ends a solve that has gone wrong.
  static constexpr Index most_steps = 200;

  Certificate certificate_;
  double least_ = infinity;
  int stagnant_ = 0;
};

}  // namespace minty::detail
