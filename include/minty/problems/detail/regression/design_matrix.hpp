// The features of a regression, with a column of ones for the intercept, and each column scaled to length 1.
// Beside an intercept, offsets are taken out. They are stored dense or sparse by how many are zero, whatever
// type they came in.
#pragma once

#include <minty/core/detail/team.hpp>
#include <minty/linear/detail/products.hpp>
#include <minty/problems/detail/regression/column_frame.hpp>
#include <vector>

namespace minty::detail {

/// A penalty on a scaled column stops here, where its weight is long since zero, and before it overflows.
inline constexpr double largest_penalty = 1e280;

class DesignMatrix {
  using V = Eigen::VectorXd;
  using ByRows = Eigen::SparseMatrix<double, Eigen::RowMajor>;

 public:
  using Columns = std::vector<Index>;

  static constexpr Traits traits{.trusted = true};

  /// Centres and lengths are taken over the rows of the whole team.
  template <class Features, class Team = Alone, class Weights = EqualWeights>
  DesignMatrix(const Features& features, bool intercept, const Team& team = {}, const Weights& weights = {})
      : rows_(features.rows()), intercept_(intercept), lengths_(features.cols() + (intercept ? 1 : 0)) {
    team.require_same("the number of features, and the intercept,", cols(), intercept);
    ColumnFrame frame(features, intercept, team, weights);
    if (!all_finite(frame.lengths)) team.together([&] { require_finite("the features", features); });
    require(all_finite(frame.lengths), "the features are so large that their squares overflow");
    centres_ = std::move(frame.centres);
    lengths_.head(features.cols()) = frame.lengths;
    if (intercept) lengths_[cols() - 1] = std::sqrt(frame.mass);
    const V inverse = (lengths_.array() > 0).select(lengths_.cwiseInverse(), 0);
    lengths_ = (lengths_.array() > 0).select(lengths_, 1);
    is_dense_ = sparse_cost * frame.entries >= features.rows() * features.cols();
    is_dense_ ? store_dense(features, inverse) : store_sparse(features, inverse);
  }

  /// Its own columns, centred and scaled again with a weight on each row.
  DesignMatrix reweighted(const V& weights) const {
    const Index n = centres_.size();
    if (is_dense_) return {dense_.leftCols(n), intercept_, Alone{}, weights};
    return {Eigen::SparseMatrix<double>(by_columns_.leftCols(n)), intercept_, Alone{}, weights};
  }

  Index rows() const { return rows_; }
  Index cols() const { return lengths_.size(); }
  Index entries() const { return is_dense_ ? dense_.size() : by_columns_.nonZeros(); }
  /// Of the columns as they were given, about their centres.
  const V& lengths() const { return lengths_; }
  /// The lengths of the columns as they are stored, but with ones for the intercept.
  V units() const {
    V units = V::Ones(cols());
    if (intercept_) units[cols() - 1] = lengths_[cols() - 1];
    return units;
  }

  /// From weights for the stored columns to those for the given ones, with the intercept last; and back.
  V unscaled(V w) const {
    w.array() /= lengths_.array();
    if (intercept_) w[cols() - 1] -= centres_.dot(w.head(cols() - 1));
    return w;
  }
  V scaled(V w) const {
    if (intercept_) w[cols() - 1] += centres_.dot(w.head(cols() - 1));
    return w.cwiseProduct(lengths_);
  }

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

  /// Σ_i size(x_ij)·|y_i|, for each column j.
  V column_sums(const V& y, const auto& size) const {
    V sums = V::Zero(cols());
    const auto add = [&](Index row, Index column, double value) {
      sums[column] += size(value) * std::abs(y[row]);
    };
    is_dense_ ? for_entries(dense_, add) : for_entries(by_columns_, add);
    return sums;
  }

  double dot_column(Index j, const Dense auto& y) const {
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
  /// A sparse entry is kept twice, each time with an index, and so takes the memory of three dense ones.
  static constexpr Index sparse_cost = 3;

  void store_dense(const auto& features, const V& inverse) {
    dense_.resize(rows_, cols());
    for (Index j = 0; j < centres_.size(); ++j) dense_.col(j).setConstant(-centres_[j] * inverse[j]);
    for_entries(features, [&](Index row, Index column, double value) {
      dense_(row, column) = (value - centres_[column]) * inverse[column];
    });
    if (intercept_) dense_.rightCols(1).setConstant(inverse[cols() - 1]);
  }

  template <class Features>
  void store_sparse(const Features& features, const V& inverse) {
    if constexpr (Sparse<Features>) {
      by_columns_ = features;
    } else {
      by_columns_ = features.sparseView();
    }
    if (!centres_.isZero(0)) {
      const Eigen::SparseMatrix<double> ones = V::Ones(rows_).sparseView();
      const Eigen::SparseMatrix<double> centres = centres_.transpose().sparseView();
      by_columns_ -= Eigen::SparseMatrix<double>(ones * centres);
    }
    if (intercept_) {
      by_columns_.conservativeResize(rows_, cols());
      by_columns_.col(cols() - 1) = V::Ones(rows_).sparseView();
    }
    by_columns_.makeCompressed();
    for (Index j = 0; j < cols(); ++j)
      by_columns_.coeffs().segment(by_columns_.outerIndexPtr()[j], by_columns_.col(j).nonZeros()) *=
          inverse[j];
    by_rows_ = by_columns_;
  }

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
  bool intercept_;
  V centres_, lengths_;
  bool is_dense_ = false;
  Eigen::MatrixXd dense_;
  Eigen::SparseMatrix<double> by_columns_;
  ByRows by_rows_;
  mutable std::vector<std::pair<int, double>> kept_;
};

}  // namespace minty::detail
