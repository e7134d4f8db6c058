// Solves (P + ρG)x = b for symmetric semidefinite P and G, with the factorisation cached on ρ.
#pragma once

#include <minty/linear/detail/dense_cholesky.hpp>
#include <minty/linear/detail/sparse_ldlt.hpp>
#include <optional>

namespace minty::detail {

template <class Scalar, int Size>
class DensePencil {
 public:
  using Matrix = Eigen::Matrix<Scalar, Size, Size>;

  /// P = I.
  explicit DensePencil(Matrix scaled) : scaled_(std::move(scaled)), factor_(scaled_.rows()) {}
  DensePencil(Matrix fixed, Matrix scaled) : DensePencil(std::move(scaled)) { fixed_ = std::move(fixed); }

  const DenseCholesky<Scalar, Size>& factor_at(Scalar rho) {
    if (rho != rho_ && fixed_) factor_.factorise(*fixed_ + rho * scaled_);
    if (rho != rho_ && !fixed_)
      factor_.factorise(Matrix::Identity(scaled_.rows(), scaled_.rows()) + rho * scaled_);
    rho_ = rho;
    return factor_;
  }

  void solve_in_place(Scalar rho, Vector<Scalar, Size>& x) { factor_at(rho).solve_in_place(x); }

 private:
  std::optional<Matrix> fixed_;
  Matrix scaled_;
  DenseCholesky<Scalar, Size> factor_;
  Scalar rho_ = -1;
};

template <class Scalar>
Eigen::SparseMatrix<Scalar> sparse_identity(Index size) {
  Eigen::SparseMatrix<Scalar> identity(size, size);
  if (size > 0) identity.setIdentity();
  return identity;
}

template <class Scalar>
class SparsePencil {
 public:
  using Matrix = Eigen::SparseMatrix<Scalar>;

  /// P = I.
  explicit SparsePencil(const Matrix& scaled)
      : SparsePencil(sparse_identity<Scalar>(scaled.rows()), scaled) {}
  SparsePencil(const Matrix& fixed, const Matrix& scaled)
      : SparsePencil(on_joint_pattern(fixed, scaled), on_joint_pattern(scaled, fixed), Aligned{}) {}

  SparseLdlt<Scalar>& factor_at(Scalar rho) {
    if (rho != rho_) {
      sum_ = fixed_ + rho * scaled_;
      factor_.factorise(sum_.data());
      rho_ = rho;
    }
    return factor_;
  }

  void solve_in_place(Scalar rho, Vector<Scalar>& x) { factor_at(rho).solve_in_place(x); }

 private:
  struct Aligned {};

  // The ordering wants the whole diagonal stored.
  static Matrix on_joint_pattern(const Matrix& values, const Matrix& other) {
    Matrix joint = values + Scalar{0} * (other + sparse_identity<Scalar>(values.rows()));
    joint.makeCompressed();
    return joint;
  }

  SparsePencil(const Matrix& fixed, const Matrix& scaled, Aligned /*tag*/)
      : fixed_(fixed.coeffs()), scaled_(scaled.coeffs()), sum_(fixed_), factor_(fixed) {}

  Vector<Scalar> fixed_, scaled_, sum_;
  SparseLdlt<Scalar> factor_;
  Scalar rho_ = -1;
};

template <class Scalar, int Size, bool IsSparse>
using Pencil = std::conditional_t<IsSparse, SparsePencil<Scalar>, DensePencil<Scalar, Size>>;

}  // namespace minty::detail
