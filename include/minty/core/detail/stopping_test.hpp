// When a residual is small enough. docs/converged.md states what each test promises.
#pragma once

#include <minty/core/detail/stopping_criteria.hpp>
#include <minty/core/options.hpp>

namespace minty::detail {

/// The test that has no units, made of the criteria in stopping_criteria.hpp.
template <class Scalar>
class RelativeTest {
 public:
  static constexpr Precision precision{epsilon<Scalar>};

  /// The residual that passes, and the size of the point, as last measured.
  double target() const { return target_; }
  double size() const { return size_; }
  bool has_vanished() const { return zero_.has_vanished(); }

  bool passes(auto& run) {
    const CheckStatistics now{run.count(),   run.residual(),        run.inner_error(), run.inner_missed(),
                              run.stalled(), run.latest_retuning(), run.steps_leapt()};
    if (now.count == 1) {
      is_warm_ = run.team().sum(run.query().isZero(0) ? 0 : 1) > 0;
      underflow_.begin(is_warm_, run.state(), run.team());
    }
    stall_.note(now);
    // Sizes change slowly, so they are measured only now and then while the target is far.
    if (now.error() > 2 * target_ && now.count < next_measured_ && !now.inner_missed) return false;
    next_measured_ = now.count + now.count / 8 + 1;
    return is_small(now, run) && underflow_.holds(run.state(), run.team());
  }

  /// Forgets the residuals from before zero was tried.
  void restart() {
    stall_ = {};
    drift_ = {};
    next_measured_ = 0;
  }

 private:
  bool is_small(const CheckStatistics& now, auto& run) {
    const Sizes plain = run.sizes(false);
    // A point that runs off can overflow its norm, which would excuse any residual.
    if (!is_finite(plain.primal + plain.dual + plain.terms)) return false;
    size_ = plain.whole();
    zero_.note(precision, size_, now.error());
    target_ = precision.accuracy() * size_;
    if (now.error() > target_) return zero_.holds(now, size_, stall_);

    const Sizes typical = run.sizes(true);
    target_ = residual_target(precision, plain, typical);
    if (!(now.error() <= target_ || stall_.holds(precision, now, size_, typical))) return false;
    if (!drift_.holds(precision, now, size_, is_warm_, [&](double pace) { return run.drift(pace); }))
      return false;
    const bool x_vanishes = plain.primal <= clear_of_zero * (now.error() + precision.epsilon * size_);
    return x_vanishes || run.confirms_entries();
  }

  StallCriterion stall_;
  ZeroCriterion zero_;
  DriftCriterion drift_;
  UnderflowCriterion underflow_;
  double target_ = 0;
  double size_ = 0;
  Index next_measured_ = 0;
  bool is_warm_ = false;
};

/// The test that the options ask for. Every member of a team must call it at every check.
template <class Scalar>
class StoppingTest {
 public:
  explicit StoppingTest(const Options& options)
      : tolerance_(options.tolerance), share_(options.relative_tolerance) {}

  /// A point that is small or large only by its start proves nothing. So zero is tried beside it, once.
  bool passes(auto& run) {
    const bool passed = holds(run);
    if (has_tried_zero_ || !(passed ? is_huge(run) : relative_.has_vanished())) return passed;
    has_tried_zero_ = true;
    const double error = run.residual() + run.inner_error();
    const bool moved = passed ? leave_if_moves_are_lost(run, error) : leave_if_zero_is_as_good(run, error);
    if (moved || !passed) relative_.restart();
    if (run.fault()) return false;
    return (passed && !moved && run.residual() + run.inner_error() <= error) || holds(run);
  }

 private:
  static constexpr Precision precision{epsilon<Scalar>};

  /// No test without units can tell a move that is lost in rounding from the rounding of an operator's own
  /// data. So only a point whose noise is above 1 is in doubt.
  static bool is_huge(const auto& run) {
    const double square = run.team().sum(static_cast<double>(run.query().squaredNorm()));
    return precision.noise() * std::sqrt(square) > 1;
  }

  static bool leave_if_zero_is_as_good(auto& run, double error) {
    return run.try_zero(0,
                        [&](double residual, double inner_error) { return residual <= error + inner_error; });
  }

  /// y is shrunk to next to nothing. If T moves that, but by less than the noise of y, it may move y unseen.
  /// If it does not, zero and y are two of many solutions.
  static bool leave_if_moves_are_lost(auto& run, double error) {
    const double size = run.sizes(false).whole();
    const double noise = precision.noise() * size;
    const Scalar tiny = underflow_floor<Scalar>();
    return error <= noise && tiny < size &&
           run.try_zero(tiny / static_cast<Scalar>(size), [&](double residual, double inner_error) {
             return residual > precision.accuracy() * tiny + inner_error && residual <= noise;
           });
  }

  bool holds(auto& run) {
    const double error = run.residual() + run.inner_error();
    const double gain = run.error_gain();
    if (run.count() == 1) {
      first_residual_ = run.residual();
      first_gain_ = gain;
    }
    if (error <= share_ * first_residual_ * std::min(first_gain_ / gain, 1.0) && share_ > 0) return true;
    bool gap_decides = false;
    if constexpr (requires { run.gap(); }) {
      const std::optional<double> share = run.gap_tolerance();
      if (share && is_finite(run.gap()) && run.gap() <= *share * std::abs(run.objective())) return true;
      gap_decides = share.has_value();
    }
    if (!tolerance_) {
      const bool passed = relative_.passes(run);
      run.aim_inner_solvers(gap_decides && passed ? 0 : relative_.target(), relative_.size());
      return passed && !gap_decides;
    }
    if (gain == 1) return error <= *tolerance_;
    run.aim_inner_solvers(*tolerance_ / gain, 0);
    run.keep_within_reach(*tolerance_);
    // A short step also magnifies what rounding hides of the residual.
    return gain * error <= *tolerance_ &&
           gain * error + (gain - 1) * epsilon<Scalar> / 2 * run.sizes(false).whole() <= *tolerance_;
  }

  std::optional<double> tolerance_;
  double share_;
  double first_residual_ = 0;
  double first_gain_ = 1;
  bool has_tried_zero_ = false;
  RelativeTest<Scalar> relative_;
};

}  // namespace minty::detail
