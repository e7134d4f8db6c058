// The indicator of the closure of {(r, s, t) : s·exp(r/s) ≤ t, s > 0}. A point outside it and its polar is
// α(ρ, 1, e^ρ) + β(1, 1 − ρ, −e^−ρ) with α, β > 0 for one ρ, which is found as in Friberg's method.
#pragma once

#include <minty/operators/detail/scalar_roots.hpp>
#include <minty/operators/detail/triple_cones.hpp>

namespace minty::prox {

class ExponentialCone : public detail::TripleCones<ExponentialCone> {
  friend TripleCones;

  static Eigen::Vector3d interior() { return {-1, 1, 1}; }

  static bool contains(const auto& p) {
    return p[1] > 0 ? p[1] * std::exp(p[0] / p[1]) <= p[2] : p[1] == 0 && p[0] <= 0 && p[2] >= 0;
  }

  template <class Triple, class Real = typename Triple::Scalar>
  static Triple project(const Triple& p) {
    const Real r = p[0];
    const Real s = p[1];
    const Real t = p[2];
    if (r <= 0 && s <= 0) return {r, 0, std::max<Real>(t, 0)};
    if (r > 0 && r * std::exp(s / r - 1) <= -t) return Triple::Zero();

    // The mismatch in t, times (ρ² − ρ + 1)e^−|ρ| so that nothing overflows.
    const auto mismatch = [=](Real rho) {
      const Real damping = std::exp(-std::abs(rho));
      const Real alpha = ((rho - 1) * r + s) * (rho < 0 ? damping * damping : 1);
      const Real beta = (r - rho * s) * (rho > 0 ? damping * damping : 1);
      return alpha - beta - (rho * (rho - 1) + 1) * t * damping;
    };
    // α > 0 bounds ρ below, and β > 0 above. Beyond ±far, the ray no longer changes.
    const auto reach = static_cast<Real>(1 / detail::epsilon<Real>);
    Real low = r > 0 ? std::clamp(1 - s / r, -reach, reach) : -reach;
    Real high = s > 0 ? std::clamp(r / s, -reach, reach) : reach;
    if (r <= 0) low = std::max(-reach, high - 1000);
    if (s <= 0) high = std::min(reach, low + 1000);
    const Real rho = detail::find_root(mismatch, low, high);
    const Real damping = std::exp(-std::abs(rho));
    const Triple ray = (rho < 0 ? Triple{rho, 1, damping} : Triple{rho * damping, damping, 1}).normalized();
    return std::max<Real>(ray.dot(p), 0) * ray;
  }
};

}  // namespace minty::prox
