// The vector and number types that every layer shares.
#pragma once

#include <minty/core/windows_macros.hpp>
// The rest comes after it.
#include <Eigen/Core>
#include <bit>
#include <complex>
#include <concepts>
#include <cstdint>
#include <limits>
#include <type_traits>
#include <utility>

namespace minty {

using Index = Eigen::Index;

/// What `size()` returns for an operator that acts on vectors of every length.
inline constexpr Index any_size = Eigen::Dynamic;

inline constexpr double infinity = std::numeric_limits<double>::infinity();

namespace detail {

template <class Scalar, int Size = Eigen::Dynamic>
using Vector = Eigen::Matrix<Scalar, Size, 1>;

template <class T>
using ScalarOf = typename std::remove_cvref_t<T>::Scalar;

/// The scalar of T's real parts, which is that of its norms and of a step.
template <class T>
using RealOf = typename Eigen::NumTraits<ScalarOf<T>>::Real;

/// An Eigen type with complex entries.
template <class T>
concept Complex = !std::same_as<ScalarOf<T>, RealOf<T>>;

/// The column vector that can hold the value of a vector expression.
template <class T>
using VectorLike = Vector<ScalarOf<T>, std::remove_cvref_t<T>::SizeAtCompileTime>;

template <class Scalar>
inline constexpr double epsilon = static_cast<double>(std::numeric_limits<Scalar>::epsilon());

template <class Scalar>
using AtLeastDouble = std::common_type_t<Scalar, double>;

template <class T>
concept Number = std::is_arithmetic_v<std::remove_cvref_t<T>>;

template <class T>
concept Dense = std::same_as<typename std::remove_cvref_t<T>::StorageKind, Eigen::Dense> &&
                requires(const std::remove_cvref_t<T>& value) { value.sum(); };

template <class T>
concept Sparse = !Dense<T> && requires(const std::remove_cvref_t<T>& value) { value.pruned(); };

template <class T>
inline constexpr bool is_unstrided_map = false;
template <class Plain, int Alignment>
inline constexpr bool is_unstrided_map<Eigen::Map<Plain, Alignment, Eigen::Stride<0, 0>>> = true;

/// Its entries lie side by side in memory, column by column. A view of a matrix may have an outer stride.
template <class T, class Plain = std::remove_cvref_t<T>>
concept Contiguous =
    Dense<T> && (Plain::Flags & Eigen::DirectAccessBit) != 0 && Plain::InnerStrideAtCompileTime == 1 &&
    (bool{Plain::IsVectorAtCompileTime} ||
     (!Plain::IsRowMajor &&
      (is_unstrided_map<Plain> || std::derived_from<Plain, Eigen::PlainObjectBase<Plain>>)));

/// The bits of |value|. Tests on them survive -ffast-math, which folds std::isfinite to true.
inline std::uint64_t magnitude_bits(double value) {
#if defined(__FINITE_MATH_ONLY__) && __FINITE_MATH_ONLY__
  const volatile auto bits = std::bit_cast<std::uint64_t>(value);
#else
  const auto bits = std::bit_cast<std::uint64_t>(value);
#endif
  return bits & ~(std::uint64_t{1} << 63U);
}

inline constexpr std::uint64_t infinity_bits = std::uint64_t{0x7ff} << 52U;

bool is_finite(Number auto value) { return magnitude_bits(static_cast<double>(value)) < infinity_bits; }

template <class Real>
bool is_finite(const std::complex<Real>& value) {
  return is_finite(value.real()) && is_finite(value.imag());
}

bool is_nan(Number auto value) { return magnitude_bits(static_cast<double>(value)) > infinity_bits; }

/// Calls visit(row, column, value) on a number, or on each stored entry of a dense or sparse matrix.
template <class Values, class Visit>
void for_entries(const Values& values, Visit visit) {
  if constexpr (Number<Values>) {
    visit(Index{0}, Index{0}, values);
  } else if constexpr (Sparse<Values>) {
    for (Index outer = 0; outer < values.outerSize(); ++outer) {
      for (typename Values::InnerIterator entry(values, outer); entry; ++entry) {
        visit(entry.row(), entry.col(), entry.value());
      }
    }
  } else {
    for (Index column = 0; column < values.cols(); ++column) {
      for (Index row = 0; row < values.rows(); ++row) visit(row, column, values(row, column));
    }
  }
}

bool all_finite(const auto& values) {
  bool finite = true;
  for_entries(values, [&](Index, Index, auto value) { finite &= is_finite(value); });
  return finite;
}

/// A zero vector. `size` matters only where the type leaves the length open.
template <class V>
V zeros(Index size) {
  return V::Zero(V::SizeAtCompileTime == Eigen::Dynamic ? size : Index{V::SizeAtCompileTime});
}

}  // namespace detail
}  // namespace minty
