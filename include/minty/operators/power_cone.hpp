// The indicator of {(x, y, z) : x^α y^(1−α) ≥ |z|, x ≥ 0, y ≥ 0}. By Hien's method, the projection's |z| is
// the root of one equation, and its x and y follow from that.
#pragma once

#include <minty/operators/detail/scalar_roots.hpp>
#include <minty/operators/detail/triple_cones.hpp>

namespace minty::prox {

class PowerCone : public detail::TripleCones<PowerCone> {
 public:
  explicit PowerCone(double alpha) : alpha_(alpha) {
    detail::require_range("PowerCone alpha", alpha, alpha > 0 && alpha < 1, "in (0, 1)");
  }

 private:
  friend TripleCones;

  static Eigen::Vector3d interior() { return {1, 1, 0}; }

  template <class Real>
  Real mean(Real x, Real y) const {
    return std::pow(x, Real{alpha_}) * std::pow(y, 1 - Real{alpha_});
  }

  bool contains(const auto& p) const { return p[0] >= 0 && p[1] >= 0 && mean(p[0], p[1]) >= std::abs(p[2]); }

  template <class Triple, class Real = typename Triple::Scalar>
  Triple project(const Triple& p) const {
    const Real alpha = alpha_;
    if (contains(Triple{-p[0] / alpha, -p[1] / (1 - alpha), p[2]})) return Triple::Zero();
    const auto at_height = [&](Real z) {
      const Real pull = z * (std::abs(p[2]) - z);
      return Triple{detail::positive_root(p[0], alpha * pull),
                    detail::positive_root(p[1], (1 - alpha) * pull), std::copysign(z, p[2])};
    };
    const auto overshoot = [&](Real z) {
      const Triple point = at_height(z);
      return z - mean(point[0], point[1]);
    };
    return at_height(detail::find_root<Real>(overshoot, 0, std::abs(p[2])));
  }

  double alpha_;
};

}  // namespace minty::prox
