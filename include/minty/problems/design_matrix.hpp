// The features of a regression, with a column of ones for the intercept, and each column scaled to length 1.
// They are stored dense or sparse by how many are zero, whatever type they came in.
#pragma once

#include <minty/core/team.hpp>
#include <minty/linear/products.hpp>
#include <vector>

namespace minty::detail {

class DesignMatrix {
  using V = Eigen::VectorXd;
  using ByRows = Eigen::SparseMatrix<double, Eigen::RowMajor>;

 public:
  using Columns = std::vector<Index>;

  static constexpr Traits traits{.trusted = true};

  /// The length of a column is taken over the rows of the whole team.
  template <class Features, class Team = Alone>
  DesignMatrix(const Features& features, bool intercept, const Team& team = {})
      : rows_(features.rows()), lengths_(V::Zero(features.cols() + (intercept ? 1 : 0))) {
    Index entries = 0;
    for_entries(features, [&](Index /*row*/, Index column, double value) {
      lengths_[column] += value * value;
      entries += value != 0 ? 1 : 0;
    });
    if (!all_finite(lengths_)) team.guard([&] { require_finite("the features", features); });
    if (intercept) lengths_[cols() - 1] = static_cast<double>(rows_);
    team.require_same("the number of features, and the intercept,", cols(), intercept);
    team.add_up(lengths_);
    require(all_finite(lengths_), "the features are so large that their squares overflow");
    lengths_ = (lengths_.array() > 0).select(lengths_.cwiseSqrt(), 1);
    is_dense_ = 3 * entries >= features.rows() * features.cols();
    const V inverse = lengths_.cwiseInverse();
    if (is_dense_) {
      dense_.setZero(rows_, cols());
      for_entries(features, [&](Index row, Index column, double value) {
        dense_(row, column) = value * inverse[column];
      });
      if (intercept) dense_.rightCols(1).setConstant(inverse[cols() - 1]);
      return;
    }
    if constexpr (Sparse<Features>) {
      by_columns_ = features;
    } else {
      by_columns_ = features.sparseView();
    }
    if (intercept) {
      by_columns_.conservativeResize(rows_, cols());
      by_columns_.col(cols() - 1) = V::Ones(rows_).sparseView();
    }
    by_columns_.makeCompressed();
    for (Index j = 0; j < cols(); ++j)
      by_columns_.coeffs().segment(by_columns_.outerIndexPtr()[j], by_columns_.col(j).nonZeros()) *=
          inverse[j];
    by_rows_ = by_columns_;
  }

  Index rows() const { return rows_; }
  Index cols() const { return lengths_.size(); }
  Index entries() const { return is_dense_ ? dense_.size() : by_columns_.nonZeros(); }
  /// Of the columns as they were given.
  const V& lengths() const { return lengths_; }

  /// Xw, at the cost of the columns where w is not zero.
  void apply(const V& w, V& out) const {
    out.setZero(rows_);
    for (Index j = 0; j < cols(); ++j) {
      if (w[j] != 0) add_column(j, w[j], out);
    }
  }

  void apply_adjoint(const Eigen::Ref<const V>& y, V& out) const {
    out.resize(cols());
    if (is_dense_) {
      out.noalias() = dense_.transpose() * y;
    } else {
      for (Index j = 0; j < cols(); ++j) out[j] = dot_column(j, y);
    }
  }

  double dot_column(Index j, const Contiguous auto& y) const {
    if (is_dense_) return dense_.col(j).dot(y);
    const int* rows = by_columns_.innerIndexPtr();
    const double* values = by_columns_.valuePtr();
    const int end = by_columns_.outerIndexPtr()[j + 1];
    Eigen::Array4d sums = Eigen::Array4d::Zero();
    int p = by_columns_.outerIndexPtr()[j];
    for (; p + 4 <= end; p += 4)
      sums += Eigen::Array4d::Map(values + p) *
              Eigen::Array4d(y[rows[p]], y[rows[p + 1]], y[rows[p + 2]], y[rows[p + 3]]);
    double sum = sums.sum();
    for (; p < end; ++p) sum += values[p] * y[rows[p]];
    return sum;
  }

  void add_column(Index j, double times, V& out) const {
    if (is_dense_) {
      out += times * dense_.col(j);
    } else {
      out += times * by_columns_.col(j);
    }
  }

  /// The lower triangle of the smaller Gram matrix of diag(left)·X·diag(right), on these columns.
  void gram(const Columns& columns, const V& left, const V& right, Eigen::MatrixXd& out) const {
    const bool wide = rows_ < std::ssize(columns);
    const Index size = wide ? rows_ : std::ssize(columns);
    out.setZero(size, size);
    if (size == 0) return;
    if (is_dense_) {
      const Eigen::MatrixXd part =
          left.asDiagonal() * dense_(Eigen::seqN(0, rows_), columns) * right(columns).asDiagonal();
      if (wide) out.selfadjointView<Eigen::Lower>().rankUpdate(part);
      if (!wide) out.selfadjointView<Eigen::Lower>().rankUpdate(part.transpose());
    } else if (wide) {
      const Eigen::VectorXi places = Eigen::VectorXi::LinSpaced(rows_, 0, static_cast<int>(rows_ - 1));
      for (const Index j : columns) add_outer_product(by_columns_, j, right[j] * right[j], places, out);
      out = left.asDiagonal() * out * left.asDiagonal();
    } else {
      Eigen::VectorXi places = Eigen::VectorXi::Constant(cols(), -1);
      places(columns) = Eigen::VectorXi::LinSpaced(size, 0, static_cast<int>(size - 1));
      for (Index i = 0; i < rows_; ++i) add_outer_product(by_rows_, i, left[i] * left[i], places, out);
      const V scales = right(columns);
      out = scales.asDiagonal() * out * scales.asDiagonal();
    }
  }

 private:
  /// Of one row or column with itself, on the entries that have a place.
  void add_outer_product(const auto& matrix, Index outer, double weight, const Eigen::VectorXi& places,
                         Eigen::MatrixXd& out) const {
    const int begin = matrix.outerIndexPtr()[outer];
    const int end = matrix.outerIndexPtr()[outer + 1];
    if (std::ssize(kept_) < end - begin) kept_.resize(static_cast<std::size_t>(end - begin));
    auto* last = kept_.data();
    for (int p = begin; p < end; ++p) {
      *last = {places[matrix.innerIndexPtr()[p]], matrix.valuePtr()[p]};
      last += last->first >= 0 ? 1 : 0;
    }
    for (const auto* first = kept_.data(); first < last; ++first) {
      double* column = &out(0, first->first);
      const double scaled = weight * first->second;
      for (const auto* second = first; second < last; ++second)
        column[second->first] += scaled * second->second;
    }
  }

  Index rows_;
  V lengths_;
  bool is_dense_ = false;
  Eigen::MatrixXd dense_;
  Eigen::SparseMatrix<double> by_columns_;
  ByRows by_rows_;
  mutable std::vector<std::pair<int, double>> kept_;
};

}  // namespace minty::detail
