// Equations in one unknown that proxes come down to.
#pragma once

#include <algorithm>
#include <cmath>
#include <minty/core/types.hpp>

namespace minty::detail {

/// The u ≥ 0 with u(u − x) = product, without cancellation.
template <class Scalar>
Scalar positive_root(Scalar x, Scalar product) {
  const Scalar larger = (std::abs(x) + std::sqrt(x * x + 4 * product)) / 2;
  return x < 0 ? product / larger : larger;
}

/// The same on a block, with no branch: u = max(x, 0) + product/larger.
template <class V>
V positive_roots(const V& x, const std::type_identity_t<V>& product) {
  using Scalar = typename V::Scalar;
  const V twice_larger = x.abs() + (x.square() + Scalar{4} * product).sqrt();
  return x.max(Scalar{0}) + Scalar{2} * product / twice_larger.max(std::numeric_limits<Scalar>::min());
}

/// Where f, which is not evaluated at the ends, passes from negative to positive. Secant steps take turns
/// with halvings, unless they halve the interval themselves.
template <class Real>
Real find_root(const auto& f, Real low, Real high) {
  Real below = 0;
  Real above = 0;
  bool halve = true;
  for (int count = 0; count < 400; ++count) {
    const Real width = high - low;
    Real point = halve || below == 0 || above == 0 ? low : low - below * width / (above - below);
    if (!(point > low && point < high)) point = low + width / 2;
    if (!(point > low && point < high)) break;
    const Real value = f(point);
    if (value == 0) return point;
    (value < 0 ? low : high) = point;
    (value < 0 ? below : above) = value;
    // Shrinking the far value draws the next secant across the root, so that both ends close in.
    (value < 0 ? above : below) /= 2;
    halve = !halve && 2 * (high - low) > width;
  }
  return low + (high - low) / 2;
}

}  // namespace minty::detail
