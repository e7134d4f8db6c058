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

/// Holds entries side by side: `x` itself if it does, or else a copy.
template <Dense X>
decltype(auto) contiguous(const X& x) {
  if constexpr (Contiguous<X>) {
    return (x);
  } else {
    return VectorLike<X>(as_vector(x));
  }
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
