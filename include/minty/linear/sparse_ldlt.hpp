// LDLᵀ of a sparse semidefinite or quasi-definite matrix, row by row, in Eigen's minimum-degree order. Unlike
// Eigen's SimplicialLDLT it can be copied, and neither a new factorisation nor a solve allocates.
#pragma once

#include <Eigen/OrderingMethods>
#include <Eigen/SparseCore>
#include <cmath>
#include <minty/core/error.hpp>

namespace minty::detail {

template <class Scalar>
class SparseLdlt {
 public:
  using Matrix = Eigen::SparseMatrix<Scalar>;

  /// Analyses the pattern of the upper triangle of a compressed matrix, which must store its whole diagonal.
  /// An `order` from an earlier analysis spares the search for one.
  explicit SparseLdlt(const Matrix& pattern, const Eigen::VectorXi& order = {})
      : size_(static_cast<int>(pattern.rows())),
        order_(order),
        inverse_pivots_(size_),
        work_(Vector<Scalar>::Zero(size_)) {
    if (order_.size() != size_) {
      Eigen::PermutationMatrix<Eigen::Dynamic> permutation;
      if (size_ > 0) Eigen::AMDOrdering<int>()(pattern.template selfadjointView<Eigen::Upper>(), permutation);
      order_ = permutation.indices();
    }
    permute(pattern);
    count_columns();
  }

  const Eigen::VectorXi& order() const { return order_; }
  /// Whether the factor has few enough entries to be stored.
  bool fits() const { return entries_ <= most_entries; }
  /// Multiplications in a solve, and in a factorisation: of the whole pattern at first, then of the latest
  /// values.
  double solve_work() const { return 2 * entries_ + 4.0 * size_; }
  double factor_work() const { return factor_work_ + 4 * solve_work(); }

  /// `values` are those of a matrix with the analysed pattern. Zeros among them cause no fill. A pivot that
  /// is zero up to rounding is dropped, with its unknown.
  void factorise(const Scalar* values) {
    require(fits(), "the sparse factor is too large: it has more than ", most_entries, " entries");
    work_.setZero();
    parents_.setConstant(-1);
    ends_ = starts_.head(size_);
    for (int row = 0; row < size_; ++row) {
      int top = scatter(row, values);
      const Scalar diagonal = std::exchange(work_[row], 0);
      Scalar pivot = diagonal;
      for (; top < size_; ++top) {
        const int column = stack_[top];
        const Scalar entry = std::exchange(work_[column], 0);
        subtract_column(column, entry);
        const Scalar multiplier = entry * inverse_pivots_[column];
        pivot -= multiplier * entry;
        rows_[ends_[column]] = row;
        values_[ends_[column]++] = multiplier;
      }
      inverse_pivots_[row] = std::abs(pivot) <= 4 * epsilon<Scalar> * std::abs(diagonal) ? 0 : 1 / pivot;
    }
    tally((ends_ - starts_.head(size_)).template cast<double>());
  }

  /// Overwrites a right-hand side with a solution.
  void solve_in_place(Vector<Scalar>& x) {
    for (int i = 0; i < size_; ++i) work_[i] = x[order_[i]];
    for (int column = 0; column < size_; ++column) subtract_column(column, work_[column]);
    for (int column = size_ - 1; column >= 0; --column) {
      x[order_[column]] = work_[column] = work_[column] * inverse_pivots_[column] - dot_column(column);
    }
  }

  bool is_definite() const { return (inverse_pivots_.array() > 0).all(); }

 private:
  using Indices = Eigen::VectorXi;

  /// The upper triangle in the new order, with the place of each entry among the caller's values.
  void permute(const Matrix& pattern) {
    Indices place(size_);
    for (int i = 0; i < size_; ++i) place[order_[i]] = i;
    const auto for_upper_entries = [&](const auto& visit) {
      for (int column = 0; column < size_; ++column) {
        for (int p = pattern.outerIndexPtr()[column]; p < pattern.outerIndexPtr()[column + 1]; ++p) {
          const int row = pattern.innerIndexPtr()[p];
          if (row <= column)
            visit(std::min(place[row], place[column]), std::max(place[row], place[column]), p);
        }
      }
    };
    upper_starts_ = Indices::Zero(size_ + 1);
    for_upper_entries([&](int /*row*/, int column, int /*source*/) { ++upper_starts_[column + 1]; });
    for (int i = 0; i < size_; ++i) upper_starts_[i + 1] += upper_starts_[i];
    upper_rows_.resize(upper_starts_[size_]);
    sources_.resize(upper_starts_[size_]);
    Indices next = upper_starts_;
    for_upper_entries([&](int row, int column, int source) {
      upper_rows_[next[column]] = row;
      sources_[next[column]++] = source;
    });
  }

  /// The lengths of the columns of L, along the elimination tree.
  void count_columns() {
    parents_ = marks_ = stack_ = Indices::Constant(size_, -1);
    ends_ = Indices::Zero(size_);
    for (int row = 0; row < size_ && fits(); ++row) {
      marks_[row] = row;
      for (int p = upper_starts_[row]; p < upper_starts_[row + 1]; ++p) {
        const int length = climb(upper_rows_[p], row);
        for (int i = 0; i < length; ++i) ++ends_[stack_[i]];
        entries_ += length;
      }
    }
    if (!fits()) return;
    tally(ends_.template cast<double>());
    starts_ = Indices::Zero(size_ + 1);
    for (int i = 0; i < size_; ++i) starts_[i + 1] = starts_[i] + ends_[i];
    rows_.resize(starts_[size_]);
    values_.resize(starts_[size_]);
  }

  void tally(const auto& lengths) {
    entries_ = lengths.sum();
    factor_work_ = lengths.squaredNorm() / 2;
  }

  /// Follows the tree from `node` up to what `row` has already reached, and joins a root to `row`. The path
  /// goes to the front of the stack; its length is returned.
  int climb(int node, int row) {
    int length = 0;
    for (; marks_[node] != row; node = parents_[node]) {
      if (parents_[node] < 0) parents_[node] = row;
      marks_[node] = row;
      stack_[length++] = node;
    }
    return length;
  }

  /// Spreads a row of the matrix over `work_`. The columns of that row of L go to stack_[top...], each before
  /// its parent, and top is returned.
  int scatter(int row, const Scalar* values) {
    int top = size_;
    marks_[row] = row;
    for (int p = upper_starts_[row]; p < upper_starts_[row + 1]; ++p) {
      if (values[sources_[p]] == 0) continue;
      work_[upper_rows_[p]] = values[sources_[p]];
      for (int length = climb(upper_rows_[p], row); length > 0;) stack_[--top] = stack_[--length];
    }
    return top;
  }

  /// The last columns of a factor are mostly dense, and need no indices.
  bool is_dense(int first, int length) const {
    return length >= 12 && rows_[first + length - 1] - rows_[first] == length - 1;
  }

  void subtract_column(int column, Scalar times) {
    const int first = starts_[column];
    const int end = ends_[column];
    if (is_dense(first, end - first)) {
      work_.segment(rows_[first], end - first) -= times * values_.segment(first, end - first);
    } else {
      for (int p = first; p < end; ++p) work_[rows_[p]] -= times * values_[p];
    }
  }

  Scalar dot_column(int column) const {
    int p = starts_[column];
    const int end = ends_[column];
    if (is_dense(p, end - p)) return values_.segment(p, end - p).dot(work_.segment(rows_[p], end - p));
    Scalar even = 0;
    Scalar odd = 0;
    for (; p + 1 < end; p += 2) {
      even += values_[p] * work_[rows_[p]];
      odd += values_[p + 1] * work_[rows_[p + 1]];
    }
    return even + odd + (p < end ? values_[p] * work_[rows_[p]] : 0);
  }

  static constexpr double most_entries = 5e8;

  double entries_ = 0;
  double factor_work_ = 0;
  int size_;
  Indices order_, upper_starts_, upper_rows_, sources_;
  Indices parents_, marks_, stack_;
  Indices starts_, ends_, rows_;
  Vector<Scalar> values_, inverse_pivots_, work_;
};

}  // namespace minty::detail
