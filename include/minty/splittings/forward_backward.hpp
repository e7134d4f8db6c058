// 0 ∈ Ax + Bx, for a (1/L)-cocoercive B and λL < 2: w = J_{λA}(y − λBy), and Ty = y + (1 − λL/4)(w − y).
// It is Davis and Yin's splitting with no first operator.
#pragma once

#include <minty/operators/zero.hpp>
#include <minty/splittings/davis_yin.hpp>

namespace minty {

/// Left out, the step is 1.8/L. The result's x is w, so it lies in the domain of A.
template <class A, class B>
auto forward_backward(A a, B b, std::optional<double> step = std::nullopt) {
  if constexpr (detail::check_resolvents<A>() && detail::check_forward<B>()) {
    return detail::DavisYin<prox::Zero, A, B, 1>({}, std::move(a), std::move(b), step);
  }
}

}  // namespace minty
