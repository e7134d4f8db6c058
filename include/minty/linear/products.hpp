// Kx and Kᵀy, the same way for dense, sparse and matrix-free maps.
#pragma once

#include <Eigen/SparseCore>
#include <minty/core/concepts.hpp>
#include <minty/core/error.hpp>

namespace minty::detail {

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

/// The types of x and of Kx.
template <class Scalar, class K>
using DomainOf = Vector<Scalar, cols_at_compile_time<K>>;
template <class Scalar, class K>
using RangeOf = Vector<Scalar, rows_at_compile_time<K>>;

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
    out.noalias() = held(map).transpose() * y;
  } else {
    held(map).apply_adjoint(y, out);
  }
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

}  // namespace minty::detail
