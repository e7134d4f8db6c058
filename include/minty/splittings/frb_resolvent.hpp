// Ty = J_{c(A+B)} y, found by FRB on the strongly monotone 0 ∈ Ax + (x − y)/c + Bx. Each inner step yields a
// member v of that sum, and ‖x − Ty‖ ≤ c‖v‖ is the certificate.
#pragma once

#include <minty/splittings/detail/formed.hpp>
#include <minty/splittings/detail/frb_parts.hpp>
#include <minty/splittings/detail/tuned_step.hpp>

namespace minty {
namespace detail {

/// Left out, c is this many inner steps. The inner error then falls by a factor e in about as many.
inline constexpr double inner_steps_in_outer = 8;

template <class Stepper, class State>
class FrbResolventMap : public decltype(std::declval<Stepper>().norm()) {
 public:
  using Scalar = typename State::Scalar;

  FrbResolventMap(Stepper stepper, TunedStep& tuned)
      : FrbResolventMap::ScaledNorm(stepper.norm()),
        stepper_(std::move(stepper)),
        tuned_(&tuned),
        step_(tuned.value()) {}

  double step_size() const { return step_; }
  void set_step(double step) { step_ = step; }

  void reset(const State& start) {
    stepper_.reset(start);
    if (step_ == tuned_->value()) catch_up();
  }

  Sizes sizes(const State& image, const auto& robust_norm) const {
    const Sizes forces = stepper_.sizes(robust_norm);
    if (is_too_short_) return {};
    return {robust_norm(this->scales->stored_point(image)), step_ * forces.dual, step_ * forces.primal};
  }
  double error_gain() const { return tuned_->is_tuned() ? 1 / step_ : 1; }

  /// Goes on from the latest inner iterate.
  Certificate apply(const State& query, State& image, double tolerance) {
    Certificate certificate;
    for (int stagnant = 0; stagnant < 3 && certificate.iterations < most_inner_steps;) {
      stepper_.aim_at(tolerance / step_ / 4);
      stepper_.advance(static_cast<Scalar>(1 / step_), query);
      certificate.error =
          step_ * (static_cast<double>(stepper_.residual()) + 2 * stepper_.certificate().error);
      ++certificate.iterations;
      if (!is_finite(certificate.error) || certificate.error <= tolerance) break;
      stagnant += stepper_.stagnates() ? 1 : 0;
    }
    image = stepper_.x();
    const double force =
        (static_cast<double>(scaled_norm(this->scales->point(image - query))) + certificate.error) / step_;
    is_too_short_ = stepper_.lengthen_lost_step(force, std::min(step_, stepper_.step()));
    return certificate;
  }

  bool retune(State& /*state*/) {
    if (catch_up()) return true;
    if (!tuned_->move_towards(inner_steps_in_outer * stepper_.step(), infinity, 1.5)) return false;
    step_ = tuned_->value();
    return true;
  }

 private:
  /// Where the slope of B changes fast, the inner step leaves c further behind than restarts would make up.
  bool catch_up() {
    const double suited = inner_steps_in_outer * stepper_.step();
    if (!tuned_->is_tuned() ||
        std::max(suited / step_, step_ / suited) <= TunedStep::precision_range<Scalar>())
      return false;
    tuned_->settle(step_ = suited);
    return true;
  }

  Stepper stepper_;
  TunedStep* tuned_;
  double step_;
  bool is_too_short_ = false;  // c hides a force, so the size of x excuses no residual.
};

template <Resolvent A, ForwardOperator B>
class FrbResolvent : public FrbParts<A, B> {
 public:
  static constexpr Traits traits{.inexact = true,
                                 .estimates_error = traits_of<A>.estimates_error,
                                 .trusted = joint_traits<A, B>.trusted};

  FrbResolvent(A a, B b, std::optional<double> step)
      : FrbParts<A, B>(std::move(a), std::move(b), std::nullopt, frb_product, {}, !step),
        step_("step", step,
              [&inner = this->frb_step()] { return inner.search ? 0 : inner_steps_in_outer * inner.value; }) {
  }

  /// c.
  double step() const { return step_.value(); }

  template <class State>
  auto bind(const State& start, const Context& /*context*/) {
    auto inner = this->stepper(start);
    if (step_.is_guess()) step_.settle(inner_steps_in_outer * inner.step());
    return FrbResolventMap<FrbStepper<A, B, State>, State>(std::move(inner), step_);
  }

 private:
  TunedStep step_;
};

}  // namespace detail

/// Finds a zero of A + B under any policy, from the same parts as `frb`.
template <class A, class B>
auto frb_resolvent(A a, B b, std::optional<double> step = std::nullopt) {
  if constexpr (detail::check_resolvents<A>() && detail::check_forward<B>()) {
    return detail::on_one_variable(
        [&]<class... Ops>(Ops&&... operators) {
          return detail::FrbResolvent<Ops...>(std::forward<Ops>(operators)..., step);
        },
        std::move(a), std::move(b));
  }
}

}  // namespace minty
