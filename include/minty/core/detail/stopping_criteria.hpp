// The criteria of the stopping test that has no units. Each is a function of plain statistics of a run.
#pragma once

#include <minty/core/detail/robust_norm.hpp>
#include <minty/core/detail/stall_watch.hpp>

namespace minty::detail {

/// What the criteria know of a checked evaluation.
struct CheckStatistics {
  Index count = 0;
  double residual = 0;
  double inner_error = 0;
  bool inner_missed = false;   ///< An inner solver fell short of its tolerance in this evaluation,
  bool inner_stalled = false;  ///< or has done so for long.
  Index latest_retuning = 0;
  double steps_leapt = 0;  ///< By extrapolation.

  double error() const { return residual + inner_error; }
};

/// Shares of the size of a point, for a scalar with this epsilon.
struct Precision {
  double epsilon;

  /// Half the digits, which is what the test asks for.
  double accuracy() const { return std::sqrt(epsilon); }
  /// What an ill-conditioned evaluation of T may lose.
  double noise() const { return std::pow(epsilon, 0.75); }
  /// What every evaluation loses.
  double rounding() const { return 16 * epsilon; }
};

/// x has a size of its own from this multiple of its error.
inline constexpr double clear_of_zero = 100;

/// The residual must be small beside both x and the multipliers, so a step that is too short cannot pass.
/// Where either vanishes, it must come down to the rounding of the other.
inline double residual_target(Precision precision, const Sizes& plain, const Sizes& typical) {
  return std::max(precision.accuracy() * std::min(typical.primal, typical.dual),
                  precision.rounding() * plain.whole() * share_of_the_rest(plain, typical));
}

/// Tells when a residual above that target has stopped falling, for noise or for a sublinear rate.
class StallCriterion {
 public:
  /// What noise gains, and what a rate of 1/n³ does, over one watch.
  static constexpr double noisy_fall = 1.5;
  static constexpr double sublinear_fall = 4;

  void note(const CheckStatistics& now) { watch_.note(now.count, now.error()); }

  /// Only a residual that is within the accuracy of the larger side, or within noise, may pass so.
  bool holds(Precision precision, const CheckStatistics& now, double size, const Sizes& typical) {
    const bool near_noise = now.error() <= precision.noise() * size;
    const bool fair = now.error() <= precision.accuracy() * std::max(typical.primal, typical.dual);
    if (!near_noise && !fair) return false;
    if (now.inner_missed && near_noise) return true;
    return gains_less_than(fair ? sublinear_fall : noisy_fall, now,
                           now.error() <= precision.rounding() * size);
  }

  bool gains_less_than(double fall, const CheckStatistics& now, bool may_be_steady) {
    return watch_.sees_stall({now.count, now.latest_retuning, fall, may_be_steady});
  }

 private:
  StallWatch watch_;
};

/// On the way to a solution at zero, no residual is small beside the point.
class ZeroCriterion {
 public:
  void note(Precision precision, double size, double error) {
    const double extent = std::max(size, error);
    if (first_extent_ == 0) first_extent_ = extent;
    has_shrunk_ = extent <= precision.accuracy() * first_extent_;
    has_vanished_ = has_vanished_ || extent <= precision.epsilon * first_extent_;
  }

  /// Whether the point has no size left beside the first, or has shrunk and stalled. Zero is then tried.
  bool has_vanished() const { return has_vanished_; }

  /// The point is noise around zero if it stalls again after that, with no size of its own for a whole watch,
  /// which a steady move would have given it.
  bool holds(const CheckStatistics& now, double size, StallCriterion& stall) {
    if (!has_shrunk_) return false;
    if (!has_vanished_) {
      has_vanished_ = now.inner_missed || stall.gains_less_than(StallCriterion::sublinear_fall, now, false);
      return false;
    }
    if (size <= clear_of_zero * now.error())
      return now.inner_stalled || stall.gains_less_than(StallCriterion::noisy_fall, now, true);
    stall = {};
    return false;
  }

 private:
  double first_extent_ = 0;
  bool has_shrunk_ = false;
  bool has_vanished_ = false;
};

/// A row or a column in other units adds next to nothing to a norm, however far it is from its solution. Its
/// entries still drift away from zero, and the run goes on while they do.
class DriftCriterion {
 public:
  /// `drift(pace)` is the part of the residual in the entries that grow by more than that share of
  /// themselves.
  bool holds(Precision precision, const CheckStatistics& now, double size, bool is_warm,
             const std::invocable<double> auto& drift) {
    if (first_asked_ == 0) first_asked_ = now.count;
    double excused = precision.rounding() * size;
    // Once the rest has had time to die out, a drift is all of the residual. Noise points outwards only in
    // part.
    if (now.count >= 2 * first_asked_ + patience)
      excused = std::max(excused, std::min(precision.noise() * size, outward_share_of_noise * now.residual));
    const double age = static_cast<double>(now.count) + now.steps_leapt + (is_warm ? age_of_a_start : 0);
    return !(drift(std::max(least_growth / age, precision.accuracy())) > excused + now.inner_error);
  }

 private:
  /// An entry drifts if, at its pace, another run as long as this one would add this share to it.
  static constexpr double least_growth = 1.0 / 256;
  /// A start that is not zero may be where another run ended, so it counts as this many evaluations.
  static constexpr double age_of_a_start = 4000;
  static constexpr double outward_share_of_noise = 0.75;
  static constexpr Index patience = 200;

  Index first_asked_ = 0;  // The count at which the norms first passed.
};

/// Beside entries below this, the square of a residual that matters is not a normal number.
template <std::floating_point Scalar>
Scalar underflow_floor() {
  return std::sqrt(std::numeric_limits<Scalar>::min() / std::numeric_limits<Scalar>::epsilon());
}

/// Where the data are that small, the norms prove nothing. A run from elsewhere may be on its way to zero.
class UnderflowCriterion {
 public:
  void begin(bool is_warm, const Dense auto& first_image, const auto& team) {
    is_in_doubt_ = is_tiny(first_image, team) && !is_warm;
  }

  bool holds(const Dense auto& image, const auto& team) const {
    return !is_in_doubt_ || !is_tiny(image, team) || team.sum(image.isZero(0) ? 0 : 1) == 0;
  }

 private:
  template <Dense V>
  static bool is_tiny(const V& image, const auto& team) {
    const auto is_below = [floor = underflow_floor<ScalarOf<V>>()](auto entry) {
      return std::abs(entry) < floor;
    };
    return team.sum(std::all_of(image.data(), image.data() + image.size(), is_below) ? 0 : 1) == 0;
  }

  bool is_in_doubt_ = false;
};

}  // namespace minty::detail
