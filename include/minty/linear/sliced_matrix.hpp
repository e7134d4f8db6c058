// A sparse matrix laid out for products inside fused passes. It is stored by rows and by columns, so that
// both products are gathers, and the rows of one SIMD block are interleaved, so that they advance together.
#pragma once

#include <minty/linear/detail/products.hpp>
#include <minty/linear/detail/slices.hpp>

namespace minty {

/// A linear map for `pdhg`. It is fastest where neighbouring rows, and columns, have about the same length,
/// the entries lie near the diagonal, and floats hold them exactly.
template <std::floating_point S = double>
class SlicedMatrix {
 public:
  using DataParts = detail::PartsOf<SlicedMatrix, detail::Vector<S>>;
  using Scalar = S;
  static constexpr Traits traits{.trusted = true};

  explicit SlicedMatrix(const Eigen::SparseMatrix<Scalar>& matrix)
      : by_rows_(Eigen::SparseMatrix<Scalar>(matrix.transpose())),
        by_columns_(matrix),
        entries_(matrix.nonZeros()) {
    detail::require_finite("SlicedMatrix", matrix);
  }

  Index rows() const { return by_rows_.count(); }
  Index cols() const { return by_columns_.count(); }
  Index nonZeros() const { return entries_; }

  void apply(const detail::Dense auto& x, detail::Dense auto&& out) const {
    detail::check_product(x, cols(), out, rows());
    assign(out, product(detail::contiguous(x).data()));
  }

  void apply_adjoint(const detail::Dense auto& y, detail::Dense auto&& out) const {
    detail::check_product(y, rows(), out, cols());
    assign(out, adjoint_product(detail::contiguous(y).data()));
  }

  auto product(const Scalar* x) const { return by_rows_.dot_with(x); }
  auto adjoint_product(const Scalar* y) const { return by_columns_.dot_with(y); }

  /// The rows, and the columns, in parts of equal work.
  friend const detail::Cuts* cuts_of(const SlicedMatrix& map, detail::Side side) {
    return &(side == detail::Side::range ? map.by_rows_ : map.by_columns_).cuts();
  }

 private:
  static void assign(auto& out, const auto& source) {
    detail::write_through(
        out, [&](Scalar* data) { detail::Pass<detail::Vector<Scalar>>(out.size()).assign(data, source); });
  }

  detail::Slices<Scalar> by_rows_;
  detail::Slices<Scalar> by_columns_;
  Index entries_;
};

template <detail::Sparse Matrix>
SlicedMatrix(Matrix) -> SlicedMatrix<typename Matrix::Scalar>;

}  // namespace minty
