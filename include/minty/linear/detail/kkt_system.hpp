// The quasi-definite system [P + diag(d), Aᵀ; A, −diag(1/e)], for d > 0 and e > 0.
#pragma once

#include <minty/linear/detail/sparse_entries.hpp>
#include <minty/linear/detail/sparse_ldlt.hpp>

namespace minty::detail {

template <class Scalar>
class KktSystem {
 public:
  using Matrix = Eigen::SparseMatrix<Scalar>;

  /// Reads the upper triangle of P. An `order` of the right size is kept.
  KktSystem(const Matrix& p, const Matrix& a, const Eigen::VectorXi& order = {},
            const FactorLimits& limits = {})
      : KktSystem(assemble(p, a, limits.interrupt), a.cols(), order, limits) {}

  /// For a monotone P that need not be symmetric.
  static KktSystem unsymmetric(const Matrix& given, const Matrix& a, const FactorLimits& limits = {}) {
    const Matrix p = with_symmetric_pattern(given);
    KktSystem system(p, a, {}, limits);
    system.mirrored_ = assemble(p.transpose(), a, limits.interrupt).coeffs();
    return system;
  }

  const SparseLdlt<Scalar>& factor() const { return factor_; }
  void set_interrupt(InterruptCheck interrupt) { factor_.set_interrupt(interrupt); }

  /// `diagonal` holds d, and then e. If it is the same as last time, the factor is kept.
  void factorise(const Vector<Scalar>& diagonal) {
    if (is_factorised_ && diagonal_ == diagonal) return;
    is_factorised_ = false;
    const Index n = curvatures_.size();
    for (Index j = 0; j < n; ++j) values_[pivots_[j]] = curvatures_[j] + diagonal[j];
    for (Index i = n; i < diagonal.size(); ++i) values_[pivots_[i]] = -1 / diagonal[i];
    if (mirrored_.size() == 0) {
      factor_.factorise(values_.data());
    } else {
      for (const int place : pivots_) mirrored_[place] = values_[place];
      factor_.factorise(values_.data(), mirrored_.data());
    }
    diagonal_ = diagonal;
    is_factorised_ = true;
  }

  void solve_in_place(Vector<Scalar>& x) { factor_.solve_in_place(x); }

 private:
  KktSystem(const Matrix& upper, Index columns, const Eigen::VectorXi& order, const FactorLimits& limits)
      : values_(upper.coeffs()),
        pivots_(Eigen::ArrayXi::Map(upper.outerIndexPtr() + 1, upper.cols()) - 1),
        curvatures_(values_(pivots_.head(columns))),
        factor_(upper, order, limits) {}

  /// The upper triangle. Each column ends with its diagonal entry.
  static Matrix assemble(const Matrix& p, const Matrix& a, InterruptCheck interrupt) {
    const Index n = p.cols();
    const Index size = n + a.rows();
    Matrix upper;
    assign_sparse(upper, size, size, [&](const auto& put) {
      for (Index j = 0; j < n; ++j) {
        interrupt.poll(scattered_work * static_cast<double>(1 + p.col(j).nonZeros() + a.col(j).nonZeros()));
        typename Matrix::InnerIterator curve(p, j);
        for (; curve && curve.row() < j; ++curve) put(curve.row(), j, curve.value());
        put(j, j, curve && curve.row() == j ? curve.value() : 0);
        for (typename Matrix::InnerIterator entry(a, j); entry; ++entry)
          put(j, n + entry.row(), entry.value());
      }
      for (Index i = n; i < size; ++i) put(i, i, 0);
    });
    return upper;
  }

  Vector<Scalar> values_;
  Vector<Scalar> mirrored_;  // Empty, or the values across the diagonal.
  Eigen::VectorXi pivots_;   // The place of each diagonal entry among the values.
  Vector<Scalar> curvatures_, diagonal_;
  SparseLdlt<Scalar> factor_;
  bool is_factorised_ = false;
};

}  // namespace minty::detail
