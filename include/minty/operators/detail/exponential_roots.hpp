// The proxes that come down to an equation with an exponential, on a block. Each starts within 0.5 of the
// root and takes a fixed number of steps, so that no entry depends on its neighbours.
#pragma once

#include <minty/operators/detail/elementary.hpp>

namespace minty::detail {

/// Each raises the error to its fourth power: two leave 3e-18.
template <class Real>
inline constexpr int householder_steps = sizeof(Real) <= sizeof(double) ? 2 : 3;

/// Householder's step of order four towards a root of f, from −f/f′, f″/f′ and f‴/f′.
template <Dense V, class Real = typename V::Scalar>
V householder_step(const V& newton, const V& second, const V& third) {
  const V bend = second * newton;
  return newton * (1 + Real{0.5} * bend) / (1 + bend + Real{1} / 6 * third * newton * newton);
}

/// The u with u + step·(log u + 1) = x, found as v = log u.
template <Dense V, class Real = typename V::Scalar>
[[gnu::flatten, gnu::noinline]] V entropy_prox(const V& given, const V& step) {
  constexpr Real top = std::numbers::ln2_v<Real> * (std::numeric_limits<Real>::max_exponent - Real{0.01F});
  const V x = given.max(-2 * top * step);  // Below that, u is 0.
  // v lies within 0.6 below the smaller of the roots that u = 0, and log u = log step, would give.
  V v =
      (x / step - 1).min(rough_logarithm<V>((x - step * (1 + rough_logarithm(step))).max(step))) - Real{0.3F};
  V u, move = V::Zero();
  for (int count = 0; count < householder_steps<Real>; ++count) {
    v = (v + move).min(top);
    u = exponential(v);
    const V slope = u + step;
    const V share = u / slope;
    move = householder_step<V>((x - u) / slope - step / slope * (v + 1), share, share);
  }
  // u·exp(move), since v + move would round away digits of u.
  V growth = V::Zero();
  for (int power = 6; power > 0; --power) growth = move * (Real{1} / static_cast<Real>(power)) * (1 + growth);
  return u + u * growth;
}

/// The u with u − step/(1 + exp(u)) = x. A negative root is the mirror image of the one for −x − step.
template <Dense V, class Real = typename V::Scalar>
[[gnu::flatten, gnu::noinline]] V logistic_prox(const V& x, const V& step) {
  const V centre = x.max(-x - step);
  const V middle = x + Real{0.5} * step;
  // u = log(step/d − 1), where d = u − centre is about log step − centre, unless that is small. The centre
  // and Newton's step from 0 are lower bounds.
  const V distance = (rough_logarithm(step) - centre - Real{0.25}).max(Real{0.75});
  V u = rough_logarithm<V>((step / distance - 1).max(Real{0.9F}).min(std::numeric_limits<Real>::max()));
  u = centre.max(middle.abs() / (1 + Real{0.25} * step)).max(u);
  for (int count = 0; count < householder_steps<Real>; ++count) {
    // On f = d − (step − d)·exp(−u).
    const V odds = exponential<V>(-u);
    const V d = u - centre;
    const V pull = (step - d) * odds;
    const V inverse = 1 / (1 + odds + pull);
    u += householder_step<V>((pull - d) * inverse, -(2 * odds + pull) * inverse, (3 * odds + pull) * inverse);
  }
  for (Index lane = 0; lane < u.size(); ++lane) u[lane] = std::copysign(u[lane], middle[lane]);
  return u;
}

}  // namespace minty::detail
