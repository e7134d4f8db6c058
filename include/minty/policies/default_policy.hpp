// `solve` with no policy given.
#pragma once

#include <minty/core/solve.hpp>
#include <minty/policies/automatic.hpp>
#include <minty/policies/guler.hpp>
#include <minty/policies/kim.hpp>
#include <minty/policies/proximal_point.hpp>
#include <minty/policies/restarted.hpp>

namespace minty {
namespace detail {

/// `Automatic` allocates, takes sums between checks, and fits the moves of one exact T. The error of an inner
/// solver can hide the slow moves that it leaves. A gradient step allows FISTA's momentum, and FRB and its
/// variants no other policy than the plain one.
template <class S, class Start>
auto default_policy() {
  constexpr Traits traits = traits_of<S>;
  constexpr bool may_allocate = Start::SizeAtCompileTime == Eigen::Dynamic;
  if constexpr (IsExtragradient<S>) {
    return may_allocate && !traits.estimates_error ? Automatic{} : Automatic{.max_bytes = 0};
  } else if constexpr (traits.firmly_nonexpansive && may_allocate && std::same_as<TeamOf<S>, Alone> &&
                       !traits.time_varying && !traits.inexact) {
    return Automatic{};
  } else if constexpr (traits.firmly_nonexpansive) {
    return Restarted<Kim>{};
  } else if constexpr (traits.gradient_step) {
    return Restarted<GulerFirst>{};
  } else {
    return ProximalPoint{};
  }
}

}  // namespace detail

template <Splitting S, class Start, class Observer = detail::NoObserver>
auto solve(S&& splitting, const Eigen::MatrixBase<Start>& start, const Options& options = {},
           Observer&& observer = {}) {
  return minty::solve(splitting, detail::default_policy<S, Start>(), start, options, observer);
}

template <Splitting S, class Observer = detail::NoObserver>
auto solve(S&& splitting, const Options& options = {}, Observer&& observer = {}) {
  if constexpr (detail::check_order<Observer>()) {
    if constexpr (detail::check_own_start<detail::Held<S>>())
      return minty::solve(splitting, std::as_const(detail::held(splitting)).initial_state(), options,
                          observer);
  }
}

}  // namespace minty
