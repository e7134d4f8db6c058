// What `frb`, `frb_resolvent` and `extragradient` are made of: two operators, and the rule for their steps.
#pragma once

#include <minty/splittings/frb_stepper.hpp>

namespace minty::detail {

/// Of λL: FRB converges below 1/2.
inline constexpr double frb_product = 0.49;

template <class A>
inline constexpr Traits frb_traits{.inexact = traits_of<A>.inexact,
                                   .estimates_error = traits_of<A>.estimates_error,
                                   .firmly_nonexpansive = false};

template <Resolvent A, ForwardOperator B>
class FrbParts {
 public:
  using DataParts = PartsOf<void, A, B>;

  FrbParts(A a, B b, const FrbStep& step)
      : a_(std::move(a)),
        b_(std::move(b)),
        size_(common_size("operator B", a_, b_)),
        scales_(size_),
        step_(step) {}

  /// With `FrbStep::choose`. Where it takes L, entries get steps of their own if they `may_vary`.
  FrbParts(A a, B b, std::optional<double> given, double product, const LineSearch& search = {},
           bool may_vary = true)
      : FrbParts(std::move(a), std::move(b), FrbStep{1, std::nullopt}) {
    step_ = FrbStep::choose(given, given ? 0 : lipschitz_with(scales_, may_vary, b_, a_), product, search);
  }

  double counted_work(Index size) const {
    return work_of(a_, size) + work_of(b_, size) + 4 * pass_work * static_cast<double>(size);
  }

  auto initial_state() const
    requires FixesVector<A, B>
  {
    return zeros<VectorOf<A, B>>(size_);
  }

 protected:
  const FrbStep& frb_step() const { return step_; }

  template <class State>
  FrbStepper<A, B, State> stepper(const State& start) {
    return {a_, b_, step_, scales_, start};
  }

 private:
  A a_;
  B b_;
  Index size_;
  ScalesOf<B, A> scales_;
  FrbStep step_;
};

}  // namespace minty::detail
