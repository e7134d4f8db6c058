// Kx and Kᵀy, the same way for dense, sparse and matrix-free maps.
#pragma once

#include <Eigen/SparseCore>
#include <minty/core/concepts.hpp>
#include <minty/core/detail/shape.hpp>
#include <minty/core/detail/work.hpp>

namespace minty::detail {

enum class Side { domain, range };

template <class K>
concept Stored = Dense<Held<K>> || Sparse<Held<K>>;

template <class K>
inline constexpr int rows_at_compile_time = Eigen::Dynamic;
template <Stored K>
inline constexpr int rows_at_compile_time<K> = Held<K>::RowsAtCompileTime;

template <class K>
inline constexpr int cols_at_compile_time = Eigen::Dynamic;
template <Stored K>
inline constexpr int cols_at_compile_time<K> = Held<K>::ColsAtCompileTime;

/// The real scalar of the first map that has one, or void.
template <class First = void, class... Rest>
auto first_scalar() {
  if constexpr (std::is_void_v<First>) {
    return std::type_identity<void>{};
  } else if constexpr (requires { requires std::floating_point<RealOf<Held<First>>>; }) {
    return std::type_identity<RealOf<Held<First>>>{};
  } else {
    return first_scalar<Rest...>();
  }
}

template <class... Maps>
using FirstScalar = typename decltype(first_scalar<Maps...>())::type;

/// What to measure a map in, where no vector is at hand.
template <class K>
using MapScalar = std::conditional_t<std::is_void_v<FirstScalar<K>>, double, FirstScalar<K>>;

/// The types of x and of Kx.
template <class Scalar, class K>
using DomainOf = Vector<Scalar, cols_at_compile_time<K>>;
template <class Scalar, class K>
using RangeOf = Vector<Scalar, rows_at_compile_time<K>>;

/// Made by `stacked_map`.
template <class K>
inline constexpr bool is_stack = false;

template <class K>
concept HasNormBound = requires(const Held<K>& map) { map.norm_bound(); };

/// `solve_shifted_gram(rhs, step, out)` sets out = (I + step·KᵀK)⁻¹rhs exactly. `out` may be `rhs`.
template <class K, class Real = MapScalar<K>>
concept SolvesShiftedGram = requires(const Held<K>& map, Vector<Real>& x) {
  map.solve_shifted_gram(x, Real{1}, x);
} || requires(const Held<K>& map, Vector<std::complex<Real>>& x) { map.solve_shifted_gram(x, Real{1}, x); };

/// The shape of x, where the map is one of matrices.
template <class K>
auto domain_shape_of(const K& map) {
  if constexpr (requires { requires is_shape<decltype(held(map).domain_shape())>; }) {
    return held(map).domain_shape();
  } else {
    return NoShape{};
  }
}

/// The shape of Kx, for an x of the shape `domain`.
template <class K>
auto range_shape_of(const K& map, [[maybe_unused]] auto domain) {
  if constexpr (requires { requires is_shape<decltype(held(map).range_shape(domain))>; }) {
    return held(map).range_shape(domain);
  } else {
    return NoShape{};
  }
}

template <LinearMap K>
void multiply(const K& map, const auto& x, auto&& out) {
  if constexpr (Stored<K>) {
    out.noalias() = held(map) * x;
  } else {
    held(map).apply(x, out);
  }
}

template <LinearMap K>
void multiply_adjoint(const K& map, const auto& y, auto&& out) {
  if constexpr (Stored<K>) {
    out.noalias() = held(map).adjoint() * y;
  } else {
    held(map).apply_adjoint(y, out);
  }
}

void check_product(const auto& x, Index domain_size, const auto& out, Index range_size) {
  require_size("the linear map's argument", x.size(), domain_size);
  require_size("the linear map's output", out.size(), range_size);
}

template <LinearMap K>
void require_valid_map(std::string_view name, const K& map) {
  if constexpr (Stored<K>) {
    require_finite(name, held(map));
  } else {
    const Index rows = held(map).rows();
    const Index cols = held(map).cols();
    require(rows >= 0 && cols >= 0, name, " is ", rows, " by ", cols, ", but its sizes must be >= 0");
  }
}

template <LinearMap K>
void require_square(std::string_view name, const K& map) {
  require_valid_map(name, map);
  require(held(map).rows() == held(map).cols(), name, " is ", held(map).rows(), " by ", held(map).cols(),
          ", but must be square");
}

/// Whether Mᵀ = sign·M, up to rounding.
template <class Square>
bool mirrors(const Square& matrix, typename Square::Scalar sign) {
  const Square transposed = matrix.transpose();
  return matrix.size() == 0 ||
         (transposed - sign * matrix).norm() <= 100 * epsilon<typename Square::Scalar> * matrix.norm();
}

}  // namespace minty::detail
