// The matrices AAᵀ and AᵀA. One long column of a sparse A would fill AAᵀ, so such columns are kept apart.
#pragma once

#include <Eigen/SparseCore>
#include <cmath>
#include <minty/linear/detail/products.hpp>
#include <minty/linear/detail/sparse_ldlt.hpp>
#include <vector>

namespace minty::detail {

template <class Scalar>
Eigen::SparseMatrix<Scalar> sparse_identity(Index size) {
  Eigen::SparseMatrix<Scalar> identity(size, size);
  if (size > 0) identity.setIdentity();
  return identity;
}

/// The symmetric matrix sparse + columns·columnsᵀ.
template <std::floating_point Scalar>
struct SparsePlusLowRank {
  SparsePlusLowRank(const Eigen::SparseMatrix<Scalar>& matrix) : sparse(matrix), columns(matrix.rows(), 0) {}

  /// The geometric mean of the positive entries on the sparse diagonal, or 1.
  double typical_diagonal() const {
    double log_sum = 0;
    double count = 0;
    for (Index i = 0; i < sparse.rows(); ++i) {
      if (const auto entry = static_cast<double>(sparse.coeff(i, i)); entry > 0)
        log_sum += std::log(entry), ++count;
    }
    return std::exp(log_sum / std::max(count, 1.0));
  }

  Eigen::SparseMatrix<Scalar> sparse;
  Eigen::MatrixX<Scalar> columns;
};

struct ColumnSplit {
  Index longest = 0;       // Longer columns stay out of AAᵀ.
  double work = infinity;  // Of forming and factorising that matrix, and of some solves with it.
};

/// Each column is a clique of the factor. Those longer than √rows are likely to meet, and may merge into one.
template <std::floating_point Scalar>
ColumnSplit cheapest_split(const Eigen::SparseMatrix<Scalar>& a, bool cliques_merge) {
  constexpr double solves = 20;
  constexpr double analysis_work = 4 * scattered_work;  // For each entry: pattern, order, tree and layout.
  constexpr double update_work = 8;                     // For each row, in one direction of a solve.
  const auto size = static_cast<double>(a.rows());
  Eigen::VectorXi with_length = Eigen::VectorXi::Zero(a.rows() + 1);
  for (Index j = 0; j < a.cols(); ++j) ++with_length[a.col(j).nonZeros()];

  auto apart = static_cast<double>(a.cols());
  double products = 0;
  double clique = 0;
  ColumnSplit best;
  for (Index longest = 0; longest <= a.rows(); ++longest) {
    const double count = with_length[longest];
    if (longest > 0 && count == 0) continue;
    const auto length = static_cast<double>(longest);
    apart -= count;
    products += count * length * length;
    clique = cliques_merge && length * length > size ? std::min(clique + count * length, size) : length;
    const double work = products + FactorCost::of_clique(clique).factor_work +
                        (analysis_work + solves / 2) * std::min(products, size * size) +
                        update_work * size * apart * (apart / 2 + 2 * solves);
    if (work <= best.work) best = {longest, work};
  }
  return best;
}

template <std::floating_point Scalar>
SparsePlusLowRank<Scalar> split_row_gram(Eigen::SparseMatrix<Scalar> a, Index longest) {
  using Matrix = Eigen::SparseMatrix<Scalar>;
  std::vector<Index> apart;
  for (Index j = 0; j < a.cols(); ++j) {
    if (a.col(j).nonZeros() > longest) apart.push_back(j);
  }
  Eigen::MatrixX<Scalar> columns = Eigen::MatrixX<Scalar>::Zero(a.rows(), std::ssize(apart));
  for (Index k = 0; k < columns.cols(); ++k) {
    for (typename Matrix::InnerIterator entry(a, apart.data()[k]); entry; ++entry)
      columns(entry.row(), k) = entry.value();
  }
  a.prune([&](Index /*row*/, Index j, Scalar /*value*/) { return !std::ranges::binary_search(apart, j); });
  SparsePlusLowRank<Scalar> gram(a * a.transpose());
  gram.columns.swap(columns);
  return gram;
}

/// Where it matters whether the cliques merge, an analysis tells if their fill costs more than summing saves.
template <std::floating_point Scalar>
SparsePlusLowRank<Scalar> sparse_row_gram(const Eigen::SparseMatrix<Scalar>& a) {
  const ColumnSplit hopeful = cheapest_split(a, false);
  const ColumnSplit wary = cheapest_split(a, true);
  SparsePlusLowRank<Scalar> gram = split_row_gram(a, hopeful.longest);
  if (wary.longest >= hopeful.longest) return gram;
  const FactorLimits saving{.most_work = wary.work - hopeful.work};
  if (SparseLdlt<Scalar>(gram.sparse + sparse_identity<Scalar>(a.rows()), {}, saving).fits()) return gram;
  return split_row_gram(a, wary.longest);
}

/// AAᵀ, for a pencil of matrices of the type `Square`.
template <Stored Square>
auto row_gram(const Stored auto& a) {
  if constexpr (Sparse<Square>) {
    return sparse_row_gram(Square(a));
  } else {
    return Square(a * a.transpose());
  }
}

/// AᵀA, likewise.
template <Stored Square>
auto column_gram(const Stored auto& a) {
  if constexpr (Sparse<Square>) {
    return sparse_row_gram(Square(a.transpose()));
  } else {
    return Square(a.transpose() * a);
  }
}

/// AAᵀ where A is wide, and otherwise AᵀA.
template <Stored Square, Stored Matrix>
auto smaller_gram(const Matrix& a) {
  constexpr int rows = Matrix::RowsAtCompileTime;
  constexpr int cols = Matrix::ColsAtCompileTime;
  if constexpr (rows == Eigen::Dynamic || cols == Eigen::Dynamic) {
    return a.rows() < a.cols() ? row_gram<Square>(a) : column_gram<Square>(a);
  } else if constexpr (rows < cols) {
    return row_gram<Square>(a);
  } else {
    return column_gram<Square>(a);
  }
}

/// Where the Hessian of F is AᵀA, a specialisation gives that A as `of(f)`.
template <class F>
struct HessianRoot {};

}  // namespace minty::detail
