// LDLᵀ of a sparse semidefinite or quasi-definite matrix, row by row, in
// Eigen's minimum-degree order. Unlike Eigen's SimplicialLDLT it can be copied,
// and neither a new factorisation nor a solve allocates.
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

  /// Analyses the pattern of the upper triangle of a compressed matrix.
  explicit SparseLdlt(const Matrix& pattern)
      : size_(static_cast<int>(pattern.rows())), inverse_pivots_(size_), work_(Vector<Scalar>::Zero(size_)) {
    Eigen::PermutationMatrix<Eigen::Dynamic> permutation;
    if (size_ > 0) Eigen::AMDOrdering<int>()(pattern.template selfadjointView<Eigen::Upper>(), permutation);
    order_ = permutation.indices();
    permute(pattern);
    find_pattern_of_factor();
  }

  /// `values` are those of a matrix with the analysed pattern. A pivot that is
  /// zero up to rounding is dropped, with its unknown.
  void factorise(const Scalar* values) {
    work_.setZero();
    marks_.setConstant(-1);
    ends_ = starts_.head(size_);
    for (int row = 0; row < size_; ++row) {
      for (int p = upper_starts_[row]; p < upper_starts_[row + 1]; ++p)
        work_[upper_rows_[p]] = values[sources_[p]];
      const Scalar diagonal = std::exchange(work_[row], 0);
      Scalar pivot = diagonal;
      for (int top = reach(row); top < size_; ++top) {
        const int column = stack_[top];
        const Scalar entry = std::exchange(work_[column], 0);
        for (int p = starts_[column]; p < ends_[column]; ++p) work_[rows_[p]] -= values_[p] * entry;
        const Scalar multiplier = entry * inverse_pivots_[column];
        pivot -= multiplier * entry;
        rows_[ends_[column]] = row;
        values_[ends_[column]++] = multiplier;
      }
      inverse_pivots_[row] = std::abs(pivot) <= 4 * epsilon<Scalar> * std::abs(diagonal) ? 0 : 1 / pivot;
    }
  }

  /// Overwrites a right-hand side with a solution.
  void solve_in_place(Vector<Scalar>& x) {
    for (int i = 0; i < size_; ++i) work_[i] = x[order_[i]];
    for (int column = 0; column < size_; ++column) {
      const Scalar entry = work_[column];
      for (int p = starts_[column]; p < starts_[column + 1]; ++p) work_[rows_[p]] -= values_[p] * entry;
    }
    for (int column = size_ - 1; column >= 0; --column) {
      Scalar entry = work_[column] * inverse_pivots_[column];
      for (int p = starts_[column]; p < starts_[column + 1]; ++p) entry -= values_[p] * work_[rows_[p]];
      x[order_[column]] = work_[column] = entry;
    }
  }

  /// By Sylvester's law, the number of negative eigenvalues.
  Index negative_pivots() const { return (inverse_pivots_.array() < 0).count(); }

 private:
  using Indices = Eigen::VectorXi;

  /// The upper triangle in the new order, with the place of each entry among
  /// the caller's values.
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

  /// The elimination tree, and the length of each column of L.
  void find_pattern_of_factor() {
    parents_ = marks_ = stack_ = Indices::Constant(size_, -1);
    ends_ = Indices::Zero(size_);
    for (int row = 0; row < size_; ++row) {
      marks_[row] = row;
      for (int p = upper_starts_[row]; p < upper_starts_[row + 1]; ++p) {
        for (int node = upper_rows_[p]; marks_[node] != row; node = parents_[node]) {
          if (parents_[node] < 0) parents_[node] = row;
          marks_[node] = row;
          ++ends_[node];
        }
      }
    }
    const Index total = ends_.template cast<Index>().sum();
    require(total <= std::numeric_limits<int>::max(), "the sparse factor has ", total,
            " entries, but must have fewer than 2^31");
    starts_ = Indices::Zero(size_ + 1);
    for (int i = 0; i < size_; ++i) starts_[i + 1] = starts_[i] + ends_[i];
    rows_.resize(total);
    values_.resize(total);
  }

  /// Puts the columns of a row of L into stack_[top...], each before its
  /// parent, and returns top.
  int reach(int row) {
    int top = size_;
    marks_[row] = row;
    for (int p = upper_starts_[row]; p < upper_starts_[row + 1]; ++p) {
      int length = 0;
      for (int node = upper_rows_[p]; marks_[node] != row; node = parents_[node]) {
        marks_[node] = row;
        stack_[length++] = node;
      }
      while (length > 0) stack_[--top] = stack_[--length];
    }
    return top;
  }

  int size_;
  Indices order_, upper_starts_, upper_rows_, sources_;
  Indices parents_, marks_, stack_;
  Indices starts_, ends_, rows_;
  Vector<Scalar> values_, inverse_pivots_, work_;
};

}  // namespace minty::detail
