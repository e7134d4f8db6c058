// The quasi-definite system [P + diag(d), Aᵀ; A, −diag(1/e)], for d > 0 and e ≥ 0. A row with e = 0 is left
// out.
#pragma once

#include <minty/linear/detail/sparse_ldlt.hpp>

namespace minty::detail {

template <class Scalar>
class KktSystem {
 public:
  using Matrix = Eigen::SparseMatrix<Scalar>;

  /// Reads the upper triangle of P. An `order` from an earlier system of this size is kept.
  KktSystem(const Matrix& p, const Matrix& a, const Eigen::VectorXi& order = {})
      : columns_(a.cols()),
        upper_(assemble(p, a.transpose())),
        values_(upper_.nonZeros()),
        factor_(upper_, order) {}

  const SparseLdlt<Scalar>& factor() const { return factor_; }

  /// `diagonal` holds d, and then e.
  void factorise(const Vector<Scalar>& diagonal) {
    values_ = upper_.coeffs();
    const int* starts = upper_.outerIndexPtr();
    for (Index j = 0; j < diagonal.size(); ++j) {
      Scalar& pivot = values_[starts[j + 1] - 1];
      if (j >= columns_ && diagonal[j] == 0) values_.segment(starts[j], starts[j + 1] - starts[j]).setZero();
      pivot += j < columns_ ? diagonal[j] : diagonal[j] > 0 ? -1 / diagonal[j] : -1;
    }
    factor_.factorise(values_.data());
  }

  void solve_in_place(Vector<Scalar>& x) { factor_.solve_in_place(x); }

 private:
  /// Each column ends with its diagonal entry.
  static Matrix assemble(const Matrix& p, const Matrix& transposed) {
    const Index n = p.cols();
    Matrix upper(n + transposed.cols(), n + transposed.cols());
    upper.reserve(p.nonZeros() + transposed.nonZeros() + upper.cols());
    for (Index j = 0; j < upper.cols(); ++j) {
      upper.startVec(j);
      Scalar diagonal = 0;
      for (typename Matrix::InnerIterator entry(j < n ? p : transposed, j < n ? j : j - n); entry; ++entry) {
        if (entry.row() < j) upper.insertBack(entry.row(), j) = entry.value();
        if (entry.row() == j) diagonal = entry.value();
      }
      upper.insertBack(j, j) = diagonal;
    }
    upper.finalize();
    return upper;
  }

  Index columns_;
  Matrix upper_;
  Vector<Scalar> values_;
  SparseLdlt<Scalar> factor_;
};

}  // namespace minty::detail
