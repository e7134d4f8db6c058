// Reading and writing any dense view through a pointer. A matrix stands for its entries, column by column.
#pragma once

#include <minty/core/types.hpp>

namespace minty::detail {

/// `x` itself if its type is a vector, and otherwise a copy of its entries as one.
template <Dense X>
decltype(auto) as_vector(const X& x) {
  if constexpr (X::IsVectorAtCompileTime) {
    return (x);
  } else {
    auto entries = zeros<VectorLike<X>>(x.size());
    Eigen::MatrixX<ScalarOf<X>>::Map(entries.data(), x.rows(), x.cols()) = x;
    return entries;
  }
}

/// The same, with no copy of a matrix whose entries lie side by side. `x` must outlive the result.
template <Dense X>
decltype(auto) entries_of(const X& x) {
  if constexpr (Contiguous<X> && !X::IsVectorAtCompileTime) {
    return Eigen::Map<const VectorLike<X>>(x.data(), x.size());
  } else {
    return as_vector(x);
  }
}

/// Holds entries side by side: `x` itself if it does, or else a copy.
template <Dense X>
decltype(auto) contiguous(const X& x) {
  if constexpr (Contiguous<X>) {
    return (x);
  } else {
    return VectorLike<X>(as_vector(x));
  }
}

constexpr int doubled(int size) { return size == Eigen::Dynamic ? size : 2 * size; }

/// The flat real vector that holds the entries of X, or their real and imaginary parts in turn.
template <class X, int Size = std::remove_cvref_t<X>::SizeAtCompileTime>
using RealEntries = Vector<RealOf<X>, Complex<X> ? doubled(Size) : Size>;

template <class Scalar>
auto* real_parts(Scalar* entries) {
  using Real = typename Eigen::NumTraits<std::remove_const_t<Scalar>>::Real;
  return reinterpret_cast<std::conditional_t<std::is_const_v<Scalar>, const Real, Real>*>(entries);
}

template <Dense X>
Index real_size(const X& x) {
  return (Complex<X> ? 2 : 1) * x.size();
}

template <Contiguous X>
Eigen::Map<const RealEntries<X>> real_entries(const X& x) {
  return {real_parts(x.data()), real_size(x)};
}

/// `fill(data)` writes every entry of `out`, side by side.
template <Dense Out>
void write_through(Out& out, const auto& fill) {
  if constexpr (Contiguous<Out>) {
    fill(out.data());
  } else {
    auto entries = zeros<VectorLike<Out>>(out.size());
    fill(entries.data());
    out = Eigen::MatrixX<ScalarOf<Out>>::Map(entries.data(), out.rows(), out.cols());
  }
}

/// out = the vector `entries`, whatever the shape of `out`.
template <Dense Out>
void assign_entries(Out& out, const auto& entries) {
  if constexpr (Out::IsVectorAtCompileTime) {
    out = entries;
  } else {
    write_through(out, [&](auto* data) { Vector<ScalarOf<Out>>::Map(data, out.size()) = entries; });
  }
}

}  // namespace minty::detail
