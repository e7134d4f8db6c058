// Solves (P + ρG)x = b for symmetric semidefinite P and G, with the factorisation cached on ρ.
#pragma once

#include <minty/linear/detail/dense_cholesky.hpp>
#include <minty/linear/detail/gram.hpp>
#include <minty/linear/detail/updated_ldlt.hpp>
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
class SparsePencil {
 public:
  using Matrix = Eigen::SparseMatrix<Scalar>;
  using Term = SparsePlusLowRank<Scalar>;

  /// P = I.
  explicit SparsePencil(const Term& scaled)
      : SparsePencil(sparse_identity<Scalar>(scaled.sparse.rows()), scaled) {}
  SparsePencil(const Term& fixed, const Term& scaled)
      : SparsePencil(fixed, scaled, on_joint_pattern(fixed.sparse, scaled.sparse)) {}

  UpdatedLdlt<Scalar>& factor_at(Scalar rho) {
    if (rho != rho_) {
      sum_ = fixed_ + rho * scaled_;
      factor_.factorise(sum_.data());
      for (Index k = 0; k < fixed_columns_.cols(); ++k) factor_.add(1, &fixed_columns_(0, k));
      for (Index k = 0; k < scaled_columns_.cols(); ++k) factor_.add(rho, &scaled_columns_(0, k));
      rho_ = rho;
    }
    return factor_;
  }

  void solve_in_place(Scalar rho, Vector<Scalar>& x) { factor_at(rho).solve_in_place(x); }

 private:
  // The factor wants the whole diagonal stored.
  static Matrix on_joint_pattern(const Matrix& values, const Matrix& other) {
    Matrix joint = values + Scalar{0} * (other + sparse_identity<Scalar>(values.rows()));
    joint.makeCompressed();
    return joint;
  }

  SparsePencil(const Term& fixed, const Term& scaled, const Matrix& joint_fixed)
      : fixed_(joint_fixed.coeffs()),
        scaled_(on_joint_pattern(scaled.sparse, fixed.sparse).coeffs()),
        sum_(fixed_),
        fixed_columns_(fixed.columns),
        scaled_columns_(scaled.columns),
        factor_(joint_fixed, fixed_columns_.cols() + scaled_columns_.cols(), most_dominated(fixed, scaled)) {}

  /// L⁻¹ would spread a huge entry of a column over the later unknowns, and wipe out their digits. So the
  /// unknowns where the columns most outweigh the sparse diagonal go last, the worst at the end. One for each
  /// column will do: with more, the sum is ill-conditioned in any units.
  static std::vector<int> most_dominated(const Term& fixed, const Term& scaled) {
    const Index count = fixed.columns.cols() + scaled.columns.cols();
    if (count == 0) return {};
    const Index size = fixed.sparse.rows();
    Eigen::VectorXd sparse = Eigen::VectorXd::Zero(size);
    Eigen::VectorXd dense = sparse;
    for (const Term* term : {&fixed, &scaled}) {
      const double unit = term->typical_diagonal();  // The order must serve every ρ.
      for (Index i = 0; i < size; ++i) {
        sparse[i] += static_cast<double>(term->sparse.coeff(i, i)) / unit;
        for (Index k = 0; k < term->columns.cols(); ++k)
          dense[i] += std::pow(static_cast<double>(term->columns(i, k)), 2) / unit;
      }
    }
    std::vector<int> unknowns;
    for (int i = 0; i < size; ++i) {
      if (dense[i] / sparse[i] > 0 && sparse[i] > 0) unknowns.push_back(i);
    }
    std::ranges::sort(unknowns, {}, [&](int i) { return std::pair(dense[i] / sparse[i], i); });
    unknowns.erase(unknowns.begin(), unknowns.end() - std::min(count, std::ssize(unknowns)));
    return unknowns;
  }

  Vector<Scalar> fixed_, scaled_, sum_;
  Eigen::MatrixX<Scalar> fixed_columns_, scaled_columns_;
  UpdatedLdlt<Scalar> factor_;
  Scalar rho_ = -1;
};

template <class Scalar, int Size, bool IsSparse>
using Pencil = std::conditional_t<IsSparse, SparsePencil<Scalar>, DensePencil<Scalar, Size>>;

}  // namespace minty::detail
