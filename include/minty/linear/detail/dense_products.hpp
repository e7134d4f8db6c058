// Products of dense blocks. All go through one type of view, so that Eigen compiles each kernel once, and in
// strips, between which a pulse can interrupt them.
#pragma once

#include <algorithm>
#include <minty/linear/detail/factor_limits.hpp>

namespace minty::detail {

/// A multiplication and an addition in such a product, in multiplications through an index.
inline constexpr double dense_work = 2 * FactorCost::dense_share;

/// Columns that lie a fixed distance apart.
template <class Scalar>
struct DenseView {
  DenseView(Scalar* first, Index height, Index width, Index distance)
      : data(first), rows(height), cols(width), stride(distance) {}
  template <class Block>
    requires requires(Block& block) { block.outerStride(); }
  DenseView(Block&& block) : DenseView(block.data(), block.rows(), block.cols(), block.outerStride()) {}

  auto map(Index row, Index column, Index height, Index width) const {
    using Plain = Eigen::MatrixX<std::remove_const_t<Scalar>>;
    using Matrix = std::conditional_t<std::is_const_v<Scalar>, const Plain, Plain>;
    return Eigen::Map<Matrix, 0, Eigen::OuterStride<>>(data + row + column * stride, height, width, stride);
  }
  auto columns(Index first, Index count) const { return map(0, first, rows, count); }
  auto whole() const { return columns(0, cols); }

  Scalar* data;
  Index rows, cols, stride;
};

/// Calls `multiply(first, width)` for strips of the columns of a product whose sums have `depth` terms.
template <class Scalar>
void for_strips(const DenseView<Scalar>& out, Index depth, Pulse pulse, const auto& multiply) {
  constexpr Index strip = 192;
  for (Index first = 0; first < out.cols && depth > 0 && out.rows > 0; first += strip) {
    const Index width = std::min(strip, out.cols - first);
    multiply(first, width);
    pulse.beat(dense_work * static_cast<double>(out.rows * width * depth));
  }
}

/// out += weight·AB.
template <std::floating_point Scalar>
void add_product(DenseView<Scalar> out, Scalar weight, DenseView<const Scalar> a, DenseView<const Scalar> b,
                 Pulse pulse = {}) {
  for_strips(out, a.cols, pulse, [&](Index first, Index width) {
    out.columns(first, width).noalias() += weight * a.whole() * b.columns(first, width);
  });
}

/// out += weight·ABᵀ.
template <std::floating_point Scalar>
void add_product_transposed(DenseView<Scalar> out, Scalar weight, DenseView<const Scalar> a,
                            DenseView<const Scalar> b, Pulse pulse = {}) {
  for_strips(out, a.cols, pulse, [&](Index first, Index width) {
    out.columns(first, width).noalias() += weight * a.whole() * b.map(first, 0, width, b.cols).transpose();
  });
}

}  // namespace minty::detail
