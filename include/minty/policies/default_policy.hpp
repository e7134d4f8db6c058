// `solve` with no policy given.
#pragma once

#include <minty/core/solve.hpp>
#include <minty/policies/guler.hpp>
#include <minty/policies/kim.hpp>
#include <minty/policies/proximal_point.hpp>
#include <minty/policies/restarted.hpp>

namespace minty {
namespace detail {

/// A gradient step allows FISTA's momentum, and FRB and its variants no other policy than the plain one.
template <class S>
using DefaultPolicy =
    std::conditional_t<traits_of<S>.firmly_nonexpansive, Restarted<Kim>,
                       std::conditional_t<traits_of<S>.gradient_step, Restarted<GulerFirst>, ProximalPoint>>;

}  // namespace detail

template <Splitting S, class Start, class Observer = detail::NoObserver>
auto solve(S&& splitting, const Eigen::MatrixBase<Start>& start, const Options& options = {},
           Observer&& observer = {}) {
  return minty::solve(splitting, detail::DefaultPolicy<S>{}, start, options, observer);
}

template <Splitting S, class Observer = detail::NoObserver>
auto solve(S&& splitting, const Options& options = {}, Observer&& observer = {}) {
  return minty::solve(splitting, detail::DefaultPolicy<S>{}, options, observer);
}

}  // namespace minty
