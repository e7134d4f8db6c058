// Building, scaling and multiplying sparse matrices entry by entry, which compiles far faster than Eigen's
// expressions do.
#pragma once

#include <Eigen/SparseCore>
#include <minty/core/types.hpp>
#include <numeric>

namespace minty::detail {

/// `entries(put)` is called twice. It calls put(row, column, value), with rising rows in each column.
template <class Scalar>
void assign_sparse(Eigen::SparseMatrix<Scalar>& matrix, Index rows, Index columns, const auto& entries) {
  matrix.resize(rows, columns);
  int* const starts = matrix.outerIndexPtr();
  entries([starts](Index /*row*/, Index column, Scalar /*value*/) { ++starts[column + 1]; });
  // Entry j + 1 is the next free place of column j, and so ends as the start of column j + 1.
  int total = 0;
  for (Index j = 1; j <= columns; ++j) total += std::exchange(starts[j], total);
  matrix.resizeNonZeros(total);
  entries([starts, indices = matrix.innerIndexPtr(), values = matrix.valuePtr()](Index row, Index column,
                                                                                 Scalar value) {
    const int place = starts[column + 1]++;
    indices[place] = static_cast<int>(row);
    values[place] = value;
  });
}

/// The given rows and columns, in that order.
inline Eigen::SparseMatrix<double> submatrix(const Eigen::SparseMatrix<double>& matrix,
                                             const Eigen::VectorXi& rows, const Eigen::VectorXi& columns) {
  const Eigen::SparseMatrix<double, Eigen::RowMajor> by_rows = matrix;
  Eigen::VectorXi places = Eigen::VectorXi::Constant(matrix.cols(), -1);
  for (int j = 0; j < columns.size(); ++j) places[columns[j]] = j;
  Eigen::SparseMatrix<double> part;
  assign_sparse(part, rows.size(), columns.size(), [&](const auto& put) {
    for (Index i = 0; i < rows.size(); ++i) {
      for (decltype(by_rows)::InnerIterator entry(by_rows, rows[i]); entry; ++entry) {
        if (places[entry.col()] >= 0) put(i, places[entry.col()], entry.value());
      }
    }
  });
  return part;
}

/// It stores a zero across the diagonal from each entry that has nothing there. The values of its transpose
/// then lie in the same places.
template <class Scalar>
Eigen::SparseMatrix<Scalar> with_symmetric_pattern(const Eigen::SparseMatrix<Scalar>& matrix) {
  Eigen::SparseMatrix<Scalar> zeros = matrix.transpose();
  zeros.coeffs().setZero();
  return matrix + zeros;
}

/// Replaces each stored entry with `changed(row, column, value)`.
template <class Scalar>
void change_entries(Eigen::SparseMatrix<Scalar>& matrix, const auto& changed) {
  for (Index j = 0; j < matrix.cols(); ++j) {
    for (typename Eigen::SparseMatrix<Scalar>::InnerIterator entry(matrix, j); entry; ++entry)
      entry.valueRef() = changed(entry.row(), j, entry.value());
  }
}

/// Makes it diag(left)·matrix·diag(right).
template <class Scalar>
void scale_entries(Eigen::SparseMatrix<Scalar>& matrix, const Scalar* left, const Scalar* right) {
  change_entries(matrix, [=](Index i, Index j, Scalar value) { return value * (left[i] * right[j]); });
}

/// Calls visit(row, value) for the entries of a column.
inline void for_column(const Eigen::SparseMatrix<double>& matrix, Index j, const auto& visit) {
  for (Eigen::SparseMatrix<double>::InnerIterator entry(matrix, j); entry; ++entry)
    visit(entry.index(), entry.value());
}

/// A sum, and the sum of the magnitudes of its terms.
struct SumOfProducts {
  double value = 0;
  double size = 0;
};

/// Adds the product of column j with a vector.
inline SumOfProducts column_product(const Eigen::SparseMatrix<double>& matrix, Index j,
                                    const Eigen::VectorXd& vector, SumOfProducts sum = {}) {
  for_column(matrix, j, [&](int i, double entry) {
    const double term = entry * vector[i];
    sum = {sum.value + term, sum.size + std::abs(term)};
  });
  return sum;
}

}  // namespace minty::detail
