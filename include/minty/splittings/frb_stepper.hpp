// Steps of Malitsky and Tam's forward-reflected-backward method, with B_k = B(x_k): x_{k+1} = J_{λ_k A}(x_k −
// λ_k B_k − λ_{k−1}(B_k − B_{k−1})).
#pragma once

#include <cmath>
#include <minty/core/detail/robust_norm.hpp>
#include <minty/splittings/detail/resolver.hpp>
#include <minty/splittings/detail/scaled_norm.hpp>
#include <optional>

namespace minty {

/// Takes the longest λ_k = λ_{k−1}·shrinkⁱ, with i ≥ −1, for which λ_k‖B_{k+1} − B_k‖ ≤ (delta/2)‖x_{k+1} −
/// x_k‖. B need only be locally Lipschitz. i = −1 is tried only if the step before had that much room.
struct LineSearch {
  double initial_step = 1;
  double shrink = 0.7;  ///< In (0, 1).
  double delta = 0.95;  ///< In (0, 1).
};

namespace detail {

/// A fixed step, or a line search with the step that it has reached.
struct FrbStep {
  double value;
  std::optional<LineSearch> search;
  bool is_guess = false;  ///< Neither the user nor L has said where the search should begin.

  static FrbStep searched(const LineSearch& search) {
    require_positive("LineSearch.initial_step", search.initial_step);
    require_range("LineSearch.shrink", search.shrink, search.shrink > 0 && search.shrink < 1, "in (0, 1)");
    require_range("LineSearch.delta", search.delta, search.delta > 0 && search.delta < 1, "in (0, 1)");
    return {search.initial_step, search};
  }

  /// The given step; or `product`/L; or, where L is unknown, a line search.
  static FrbStep choose(std::optional<double> given, double lipschitz, double product,
                        const LineSearch& search) {
    if (given) require_positive("step", *given);
    if (given) return {*given, std::nullopt};
    if (!is_finite(lipschitz)) return {1, search, true};
    return {lipschitz > 0 ? product / lipschitz : 1, std::nullopt};
  }
};

/// Entries have steps of their own only at a fixed step, so the line search need not know of them.
template <class A, class B, class State>
class FrbStepper {
  using Scales = ScalesOf<B, A>;

 public:
  using Scalar = typename State::Scalar;

  FrbStepper(A& a, B& b, FrbStep& step, const Scales& scales, const State& start)
      : a_(&held(a)),
        b_(&held(b)),
        step_(&step),
        scales_(&scales),
        x_(start),
        field_(start),
        reflection_(start),
        argument_(start),
        trial_(start),
        trial_field_(start) {
    require_size("the start", start.size(), common_size("operator B", a, b));
    if (std::exchange(step.is_guess, false)) find_first_step();
  }

  const State& x() const { return x_; }
  /// λ times the change of B in the latest step.
  const State& reflection() const { return reflection_; }
  double step() const { return step_->value; }
  ScaledNorm<State, Scales> norm() const { return {scales_, Pass<State>(x_.size())}; }

  /// For an inexact A, in the units of the residual. An error e in x changes the member by at most e/λ + eL.
  void aim_at(double tolerance) {
    tolerance_ = tolerance;
    work_ = 0;
  }
  Certificate certificate() const { return {member_error_, work_}; }

  /// The norm of a member of Ax + Bx + pull·(x − centre), at the latest x.
  Scalar residual() const { return residual_ ? *residual_ : member_norm(0, x_); }
  /// Whether the latest step was lost in rounding.
  bool stagnates() const { return moved_ <= epsilon<Scalar> * x_.norm(); }

  /// In the units of the residual, which is a force.
  Sizes sizes(const auto& robust_norm) const {
    const auto& x = scales_->stored_point(x_);
    const double evenness = robust_norm.evenness(x);
    return {robust_norm.plain(x) / step() * evenness, length(scales_->stored_force(field_)) * evenness};
  }

  void reset(const State& start) {
    x_ = start;
    has_field_ = false;
    if (step_->search && start.isZero(0)) find_first_step();
  }

  /// One step on A + pull·(· − centre) and B.
  void advance(Scalar pull, const State& centre) {
    if (!std::exchange(has_field_, true)) {
      b_->apply(std::as_const(x_), field_);
      reflection_.setZero();
      may_grow_ = false;
    }
    find_trial(pull, centre);
    accept_trial(pull);
    residual_ = member_norm(pull, centre);
  }

  /// The extragradient step x = J_{λA}(query − λBh), with h = query − share·λ·earlier_move. It is a step of
  /// FRB from h, with h − query as the reflection.
  void look_ahead(const State& query, Scalar share, const State& earlier_move, bool may_grow) {
    may_grow_ = may_grow_ && may_grow;
    for (double before = infinity; step() < before;) {
      before = step();
      if (share == 0) {
        reflection_.setZero();  // That move need not be finite.
      } else {
        reflection_ = -share * static_cast<Scalar>(step()) * earlier_move;
      }
      x_ = query + reflection_;
      b_->apply(std::as_const(x_), field_);
      require_size("the forward operator's output", field_.size(), x_.size());
      if (step_->search && share > 0 && !all_finite(field_) && step() >= shortest_step()) {
        step_->value *= step_->search->shrink;
        continue;
      }
      find_trial(0, x_);
      if (share == 0) break;
      may_grow_ = may_grow_ && step() == before;
    }
    accept_trial(0);
    // At a fixed step only a check needs it.
    residual_ = step_->search ? std::optional(member_norm(0, x_)) : std::nullopt;
  }

  /// To where the latest step would have just passed the search.
  void lengthen_step() {
    if (step_->search && is_finite(slack_))
      step_->value = std::min(step() * std::max(slack_ * step_->search->shrink, 1.0), longest_step());
  }

  /// A step that was cut where B is steep may be so short here that a net `force` is lost in the rounding of
  /// x, and then it never grows. So this tries the step that would move x by √ε of itself, and keeps it if it
  /// passes the line search. Returns whether x then moves. `used` is the step that has shown the force.
  bool lengthen_lost_step(double force, double used) {
    if (!step_->search) return false;
    const auto size = static_cast<double>(x_.norm());
    if (!is_finite(force + size) || force * used >= rounding * size) return false;
    const double field = length(field_);
    if (field == 0 || force <= rounding * field) return false;
    const double before = step();
    step_->value = std::min(std::sqrt(epsilon<Scalar>) * size / force, longest_step());
    try_step(0, x_, false);
    const bool passes =
        step() * length(trial_field_ - field_) <= step_->search->delta / 2 * static_cast<double>(moved_);
    step_->value = passes ? std::max(step(), before) : before;
    return passes && static_cast<double>(moved_) > rounding * size;
  }

  /// The same for the residual.
  void lengthen_lost_step() {
    if (step_->search) lengthen_lost_step(static_cast<double>(residual()), step());
  }

 private:
  /// A change below this share of a vector says nothing.
  static constexpr double rounding = 64 * epsilon<Scalar>;

  static double length(const auto& v) { return static_cast<double>(scaled_norm(v)); }

  /// The line search lengthens a step only slowly. So it begins at a step that is too long, in any units.
  void find_first_step() {
    constexpr double leap = 256;
    constexpr int most_leaps = 9;  // Together they span 19 orders of magnitude.
    step_->value = 1;
    b_->apply(std::as_const(x_), field_);
    reflection_.setZero();
    for (int count = 0; count < most_leaps; ++count, step_->value *= leap) {
      try_step(0, x_);
      const auto change = length(trial_field_ - field_);
      if (change <= rounding * length(field_)) continue;
      if (is_finite(change)) step_->value = std::max(step(), static_cast<double>(moved_) / change);
      search(*step_->search, 0, x_);
      return;
    }
    step_->value = 1;
  }

  void find_trial(Scalar pull, const State& centre) {
    if (step_->search) {
      search(*step_->search, pull, centre);
    } else {
      try_step(pull, centre);
    }
  }

  Scalar member_norm(Scalar pull, const State& centre) const {
    const Scalar inverse_step = 1 / static_cast<Scalar>(step()) + pull;
    return scaled_norm(scales_->point(inverse_step * (argument_ - x_) + pull * (x_ - centre)) +
                       scales_->force(field_));
  }

  void accept_trial(Scalar pull) {
    member_error_ = 2 * (1 / step() + static_cast<double>(pull)) * trial_error_;
    reflection_ = static_cast<Scalar>(step()) * scales_->move(trial_field_ - field_);
    x_.swap(trial_);
    field_.swap(trial_field_);
  }

  void try_step(Scalar pull, const State& centre, bool reflects = true) {
    const auto lambda = static_cast<Scalar>(step());
    const Scalar damping = 1 / (1 + lambda * pull);
    argument_ = x_ + damping * (lambda * (pull * (centre - x_) - scales_->move(field_)) -
                                Scalar(reflects) * reflection_);
    const Certificate certificate = resolve_into(*a_, argument_, scales_->steps(lambda * damping), trial_,
                                                 tolerance_ * static_cast<double>(lambda * damping) / 2);
    trial_error_ = certificate.error;
    work_ += certificate.iterations;
    b_->apply(std::as_const(trial_), trial_field_);
    require_size("the forward operator's output", trial_field_.size(), x_.size());
    if (step_->search || pull > 0) moved_ = scaled_norm(trial_ - x_);
  }

  /// The range of the scalar, and of the double that holds a step.
  static double shortest_step() {
    return std::max(static_cast<double>(std::numeric_limits<Scalar>::min()),
                    std::numeric_limits<double>::min());
  }
  /// It only keeps a run with no solution from overflowing.
  static double longest_step() { return 1 / std::cbrt(shortest_step()); }

  void search(const LineSearch& rule, Scalar pull, const State& centre) {
    const double before = step();
    if (may_grow_ && before < longest_step()) step_->value /= rule.shrink;
    for (;; step_->value *= rule.shrink) {
      try_step(pull, centre);
      const double change = step() * length(trial_field_ - field_);
      const double room = rule.delta / 2 * static_cast<double>(moved_);
      slack_ = room / change;
      may_grow_ = change < rule.shrink * room;
      if (is_finite(change) && change <= room) return;
      if (step() >= shortest_step()) continue;
      if (reflection_.isZero(0)) break;
      // No step shortens the reflection, which may lead to where B overflows.
      reflection_.setZero();
      step_->value = before;
    }
    step_->value = before;  // No step passes, so B is not finite or not Lipschitz here.
    trial_.setConstant(std::numeric_limits<Scalar>::quiet_NaN());
  }

  Reached<A>* a_;
  Reached<B>* b_;
  FrbStep* step_;
  const Scales* scales_;
  State x_, field_, reflection_;
  State argument_, trial_, trial_field_;
  std::optional<Scalar> residual_ = 0;
  Scalar moved_ = 0;
  double slack_ = 1;
  double tolerance_ = infinity;
  double trial_error_ = 0;
  double member_error_ = 0;
  Index work_ = 0;
  bool has_field_ = false;
  bool may_grow_ = false;
};

}  // namespace detail
}  // namespace minty
