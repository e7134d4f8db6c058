// The spectral norm of a linear map, by Golub-Kahan bidiagonalisation.
#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <minty/core/detail/team.hpp>
#include <minty/linear/detail/real_twin.hpp>
#include <span>

namespace minty {
namespace detail {

/// The largest singular value of the bidiagonal matrix with these entries, diagonal and off-diagonal in turn.
/// It is the largest eigenvalue of the tridiagonal matrix that has them beside a zero diagonal.
inline double bidiagonal_norm(std::span<const double> entries) {
  const double scale = *std::max_element(entries.begin(), entries.end());
  if (scale == 0) return 0;
  double low = 1;
  double high = 2;
  for (int halving = 0; halving < 40; ++halving) {
    const double middle = (low + high) / 2;
    double pivot = middle;
    for (const double entry : entries) {
      if (pivot > 0) pivot = middle - (entry / scale) * (entry / scale) / pivot;
    }
    (pivot > 0 ? high : low) = middle;
  }
  return low * scale;
}

/// Fills vectors with numbers in (−1/2, 1/2) that follow no pattern, and are the same in every run.
class Scrambler {
 public:
  template <class V>
  V& fill(V& vector) {
    for (auto& entry : vector) {
      state_ = state_ * 6364136223846793005U + 1442695040888963407U;
      entry = static_cast<RealOf<V>>(static_cast<double>(state_ >> 11U) * 0x1p-53 - 0.5);
    }
    return vector;
  }

 private:
  std::uint64_t state_ = 1;
};

template <class Scalar, LinearMap K>
double estimate_norm(const K& map) {
  const auto team = team_of(map);
  if (team.sum(held(map).rows()) == 0 || held(map).cols() == 0) return 0;
  auto right = zeros<DomainOf<Scalar, K>>(held(map).cols());
  auto left = zeros<RangeOf<Scalar, K>>(held(map).rows());
  auto next_right = right;
  auto next_left = left;
  Scrambler().fill(right).normalize();

  std::array<double, 192> entries{};
  std::size_t count = 0;
  double estimate = 0;
  Scalar length = 0;
  // Makes `next` the new unit vector in `basis`. False once the Krylov space is used up.
  const auto extend = [&](auto& basis, auto& next, const auto& owners) {
    next -= length * basis;
    length = std::sqrt(owners.sum(next.squaredNorm()));
    require(is_finite(length), "a product with the linear map has norm ", static_cast<double>(length),
            ", but must be finite");
    entries[count++] = static_cast<double>(length);
    if (length <= epsilon<Scalar> * entries[0]) return false;
    basis = next / length;
    return true;
  };
  while (count < entries.size()) {
    multiply(map, std::as_const(right), next_left);
    if (!extend(left, next_left, team)) break;
    multiply_adjoint(map, std::as_const(left), next_right);
    if (!extend(right, next_right, Alone{})) break;
    if (count % 16 != 0 || count < 32) continue;
    const double previous = std::exchange(estimate, bidiagonal_norm({entries.data(), count}));
    if (estimate <= previous * (1 + 1e-4)) break;
  }
  return bidiagonal_norm({entries.data(), count});
}

/// The most by which `norm_bound` may exceed the norm, as a factor. A map's own bound is taken at its word.
template <class K>
inline constexpr double norm_margin = HasNormBound<K> ? 1 : 1.005;

/// A value to set steps by: the map's own `norm_bound()`, or the estimate with a margin.
template <class Scalar, LinearMap K>
double norm_bound(const K& map) {
  if constexpr (HasNormBound<K>) {
    return held(map).norm_bound();
  } else {
    return norm_margin<K> * estimate_norm<Scalar>(map);
  }
}

}  // namespace detail

/// ‖K‖₂ from below, as a rule within 0.1%, from at most 96 products with each of K and Kᵀ.
template <LinearMap K>
double norm_estimate(const K& map) {
  if constexpr (detail::HoldComplex<K>) {
    return minty::norm_estimate(detail::TwinMap(std::cref(detail::held(map))));
  } else {
    return detail::estimate_norm<detail::MapScalar<K>>(map);
  }
}

}  // namespace minty
