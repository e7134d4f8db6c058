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
    return detail::on_one_variable(
        [&]<class W, class H>(W&& w, H&& h) {
          return detail::DavisYin<prox::Zero, W, H, 1>({}, std::forward<W>(w), std::forward<H>(h), step);
        },
        std::move(a), std::move(b));
  }
}

}  // namespace minty
