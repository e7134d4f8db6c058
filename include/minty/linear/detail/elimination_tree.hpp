// The pattern of a sparse LDLᵀ, in Eigen's minimum-degree order. Row i of L holds the columns on the paths up
// the elimination tree from the entries of row i of the matrix.
#pragma once

#include <Eigen/OrderingMethods>
#include <Eigen/SparseCore>
#include <minty/core/types.hpp>
#include <span>

namespace minty::detail {

class EliminationTree {
 public:
  using Indices = Eigen::VectorXi;

  /// Reads the upper triangle of a compressed matrix. An `order` of the right size is kept.
  template <class Scalar>
  EliminationTree(const Eigen::SparseMatrix<Scalar>& pattern, Indices order)
      : size_(static_cast<int>(pattern.rows())),
        order_(std::move(order)),
        parents_(size_),
        marks_(size_),
        stack_(size_) {
    if (order_.size() != size_) {
      Eigen::PermutationMatrix<Eigen::Dynamic> permutation;
      if (size_ > 0) Eigen::AMDOrdering<int>()(pattern.template selfadjointView<Eigen::Upper>(), permutation);
      order_ = permutation.indices();
    }
    permute(pattern.outerIndexPtr(), pattern.innerIndexPtr());
  }

  const Indices& order() const { return order_; }
  int parent(int column) const { return parents_[column]; }

  /// The columns of a row of L, each before its parent. Call it for each row in turn. `keeps(column, source)`
  /// sees the entries of the ordered matrix up to the diagonal, by their place among its values, and may
  /// leave one out.
  std::span<const int> columns_in(int row, const auto& keeps) {
    int top = size_;
    marks_[row] = row;
    parents_[row] = -1;
    for (int p = starts_[row]; p < starts_[row + 1]; ++p) {
      if (!keeps(columns_[p], sources_[p])) continue;
      int length = 0;
      for (int node = columns_[p]; marks_[node] != row; node = parents_[node]) {
        if (parents_[node] < 0) parents_[node] = row;
        marks_[node] = row;
        stack_[length++] = node;
      }
      while (length > 0) stack_[--top] = stack_[--length];
    }
    return {stack_.data() + top, stack_.data() + size_};
  }

 private:
  void permute(const int* starts, const int* rows) {
    Indices place(size_);
    for (int i = 0; i < size_; ++i) place[order_[i]] = i;
    const auto for_upper_entries = [&](const auto& visit) {
      for (int column = 0; column < size_; ++column) {
        for (int p = starts[column]; p < starts[column + 1]; ++p) {
          if (rows[p] > column) continue;
          visit(std::max(place[rows[p]], place[column]), std::min(place[rows[p]], place[column]), p);
        }
      }
    };
    starts_ = Indices::Zero(size_ + 1);
    for_upper_entries([&](int row, int /*column*/, int /*source*/) { ++starts_[row + 1]; });
    for (int i = 0; i < size_; ++i) starts_[i + 1] += starts_[i];
    columns_.resize(starts_[size_]);
    sources_.resize(starts_[size_]);
    Indices next = starts_;
    for_upper_entries([&](int row, int column, int source) {
      columns_[next[row]] = column;
      sources_[next[row]++] = source;
    });
  }

  int size_;
  Indices order_, parents_, marks_, stack_;
  Indices starts_, columns_, sources_;  // The lower triangle in the new order, by rows.
};

}  // namespace minty::detail
