// 0 ∈ Ax + Bx, for a monotone and Lipschitz B, by the forward-reflected-backward method.
#pragma once

#include <minty/splittings/detail/formed.hpp>
#include <minty/splittings/detail/frb_parts.hpp>

namespace minty {
namespace detail {

/// Each query is the previous image, so the stepper's own x stands for it.
template <class Stepper, class State>
struct FrbMap {
  Stepper stepper;

  Certificate apply(const State& query, State& image, double tolerance = 0) {
    stepper.aim_at(tolerance);
    stepper.advance(0, query);
    stepper.lengthen_lost_step();
    image = stepper.x();
    return stepper.certificate();
  }

  auto residual() const { return stepper.residual(); }
  Sizes sizes(const State& /*image*/, const auto& robust_norm) const { return stepper.sizes(robust_norm); }
  void reset(const State& start) { stepper.reset(start); }
  /// The residual comes with each step, so a check is free.
  static Index check_interval(Index /*count*/) { return 1; }
};

template <Resolvent A, ForwardOperator B>
class Frb : public FrbParts<A, B> {
 public:
  static constexpr Traits traits = frb_traits<A>;

  using FrbParts<A, B>::FrbParts;

  double step() const { return this->frb_step().value; }

  template <class State>
  auto bind(const State& start, const Context& /*context*/) {
    return FrbMap<FrbStepper<A, B, State>, State>{this->stepper(start)};
  }
};

}  // namespace detail

/// Finds a zero of A + B with one evaluation of B a step. It converges for a step below 1/(2L). Left out, the
/// step follows from B's `lipschitz()`, or from a line search. The residual is the norm of a member of Ax +
/// Bx. Only `ProximalPoint` can drive it.
template <class A, class B>
auto frb(A a, B b, std::optional<double> step = std::nullopt) {
  if constexpr (detail::check_resolvents<A>() && detail::check_forward<B>()) {
    return detail::on_one_variable(
        [&]<class... Ops>(Ops&&... operators) {
          return detail::Frb<Ops...>(std::forward<Ops>(operators)..., step, detail::frb_product);
        },
        std::move(a), std::move(b));
  }
}

template <class A, class B>
auto frb(A a, B b, const LineSearch& search) {
  if constexpr (detail::check_resolvents<A>() && detail::check_forward<B>()) {
    return detail::on_one_variable(
        [&]<class... Ops>(Ops&&... operators) {
          return detail::Frb<Ops...>(std::forward<Ops>(operators)..., detail::FrbStep::searched(search));
        },
        std::move(a), std::move(b));
  }
}

}  // namespace minty
