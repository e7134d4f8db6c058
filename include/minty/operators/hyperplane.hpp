// The indicator of {x : ⟨a, x⟩ = b}.
#pragma once

#include <minty/core/detail/scratch.hpp>
#include <minty/operators/slab.hpp>

namespace minty::prox {

template <class Normal>
struct Hyperplane : Slab<Normal> {
  using DataParts = detail::PartsOf<Hyperplane, Normal>;

  Hyperplane(detail::Given<Normal> normal, double level) : Slab<Normal>(std::move(normal), level, level) {}

  /// Finite only along the normal, where it is ⟨y, p⟩ for the point p of the plane that is nearest to 0.
  template <detail::Dense Y, class Real = detail::RealOf<Y>>
  Real conjugate_value(const Y& y) const {
    auto&& nearest = nearest_.like(y);
    auto&& projected = projected_.like(y);
    this->resolvent(nearest.setZero(), Real{1}, nearest);
    // y is scaled up to the size of p, which would otherwise swallow its digits.
    const Real length = y.norm();
    const Real scale = length > 0 ? std::max<Real>(nearest.norm() / length, 1) : 1;
    this->resolvent(projected = scale * y, Real{1}, projected);
    const bool normal = detail::is_noise_in((projected - nearest).norm(), scale * length) || length == 0;
    return detail::indicator_value<Real>(normal) + y.dot(nearest);
  }

 private:
  detail::Scratch nearest_, projected_;
};

template <class Normal>
Hyperplane(Normal, double) -> Hyperplane<detail::Owned<Normal>>;

}  // namespace minty::prox
