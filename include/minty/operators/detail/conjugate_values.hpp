// The conjugate f*(y) = sup ⟨y, x⟩ − f(x) of any function that knows it, and how far its domain reaches.
#pragma once

#include <minty/core/detail/scratch.hpp>
#include <minty/operators/detail/parameters.hpp>

namespace minty::detail {

/// The conjugate of a homogeneous f is the indicator of the points that its prox sends to zero.
template <class F, class X>
concept KnowsConjugate = HasConjugateValue<F, X> || traits_of<F>.homogeneous;

/// f ≥ 0, as for a loss, so f*(0) ≤ 0.
template <class F>
concept IsNonnegative = Held<F>::is_nonnegative;

template <class F, Dense Y, class Scalar = RealOf<Y>>
Scalar conjugate_value_of(F& f, const Y& y, [[maybe_unused]] const Scratch& scratch) {
  if constexpr (HasConjugateValue<F, Y>) {
    return held(f).conjugate_value(y);
  } else {
    auto&& u = scratch.like(y, shape_for<F>(y));
    assign_entries(u, entries_of(y));
    held(f).resolvent(std::as_const(u), Scalar{1}, u);
    return indicator_value<Scalar>(at_most(u.norm(), 0, y.norm()));
  }
}

/// For a homogeneous f, a u = prox(t·y) that is not zero shows that t ≤ f(u)/⟨y, u⟩. That is Dinkelbach's
/// method, which ends after a few steps. Along a cone it gives 0, so there a y that is all but inside counts
/// as such.
template <class F, Dense Y, class Scalar = RealOf<Y>>
Scalar homogeneous_share(F& f, const Y& y, const Scratch& scratch) {
  constexpr int most_steps = 50;
  constexpr Scalar rounding = 8 * std::numeric_limits<Scalar>::epsilon();
  auto&& u = scratch.like(y, shape_for<F>(y));
  const Scalar length = y.norm();
  Scalar share = 1;
  bool all_but_inside = false;
  for (int step = 0; step < most_steps && share > 0; ++step) {
    assign_entries(u, share * entries_of(y));
    held(f).resolvent(std::as_const(u), Scalar{1}, u);
    if (u.isZero(0)) return share;
    if (step == 0) all_but_inside = is_noise_in(u.norm(), length);
    const Scalar slope = std::real(entries_of(u).dot(entries_of(y)));
    const Scalar next = slope > 0 ? static_cast<Scalar>(held(f).value(u)) / slope : share;
    if (!(next < share * (1 - rounding))) return is_noise_in(u.norm(), share * length) ? share : 0;
    if (all_but_inside && next < Scalar{0.5}) return 1;
    share = next;
  }
  return 0;
}

/// The largest t ≤ 1 with t·y in the domain of f*. It is 1 where f cannot tell, and f*(y) may then be
/// infinite.
template <class F, Dense Y>
RealOf<Y> conjugate_share_of([[maybe_unused]] F& f, [[maybe_unused]] const Y& y,
                             [[maybe_unused]] const Scratch& scratch) {
  if constexpr (HasConjugateShare<F, Y>) {
    return held(f).conjugate_share(y);
  } else if constexpr (traits_of<F>.homogeneous) {
    return homogeneous_share(f, y, scratch);
  } else {
    return 1;
  }
}

}  // namespace minty::detail
