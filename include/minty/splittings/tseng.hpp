// 0 ∈ Ax + Bx by Tseng's forward-backward-forward method, with two evaluations of B a step:
// u = J_{λA}(x − λBx), and x⁺ = u − λ(Bu − Bx).
#pragma once

#include <minty/splittings/extragradient.hpp>

namespace minty {

/// It converges for a step below 1/L. Left out, the step follows from B's `lipschitz()`, or from
/// backtracking. The result's x is u.
template <class A, class B>
auto tseng(A a, B b, std::optional<double> step = std::nullopt) {
  return detail::make_extragradient<false>(std::move(a), std::move(b), step);
}

}  // namespace minty
