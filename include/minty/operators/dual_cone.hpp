// The dual K* = {y : ⟨y, x⟩ ≥ 0 for all x in K} of a cone. The conjugate of K's indicator is that of −K*, so
// by Moreau's identity the projection on K* is y + Π(−y).
#pragma once

#include <minty/operators/conjugate.hpp>
#include <minty/operators/precomposed.hpp>

namespace minty {

template <class K>
auto dual_cone(K cone) {
  if constexpr (detail::check_resolvents<K>()) {
    static_assert(
        traits_of<K>.indicator && traits_of<K>.homogeneous,
        "minty: dual_cone needs a cone, such as prox::ExponentialCone{}, whose traits say indicator and "
        "homogeneous");
    return minty::precomposed(minty::conjugate(std::move(cone)), -1.0);
  }
}

}  // namespace minty
