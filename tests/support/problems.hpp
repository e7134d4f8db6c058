// Seeded data, and small problems whose solutions are known.
#pragma once

#include <Eigen/Cholesky>
#include <Eigen/Core>
#include <Eigen/SparseCore>
#include <cmath>
#include <random>

namespace minty::test {

using Eigen::Matrix2d, Eigen::MatrixXd, Eigen::Vector2d, Eigen::VectorXd;
using SparseXd = Eigen::SparseMatrix<double>;

/// Entries from the standard normal distribution.
inline MatrixXd gaussian(Eigen::Index rows, Eigen::Index cols, unsigned seed) {
  std::mt19937 generator(seed);
  std::normal_distribution<double> normal;
  MatrixXd matrix(rows, cols);
  for (double& entry : matrix.reshaped()) entry = normal(generator);
  return matrix;
}

inline VectorXd gaussian(Eigen::Index size, unsigned seed) { return gaussian(size, 1, seed); }

/// The same, with about seven in eight entries left out.
inline SparseXd sparse_gaussian(Eigen::Index rows, Eigen::Index cols, unsigned seed) {
  return gaussian(rows, cols, seed).sparseView(1.5, 1);
}

/// A skew matrix plus a small semidefinite one of rank 1.
inline MatrixXd monotone_matrix(Eigen::Index size, unsigned seed) {
  const MatrixXd g = gaussian(size, size, seed);
  return (g - g.transpose()) / 2 + g.col(0) * g.col(0).transpose() / 20;
}

inline VectorXd soft_threshold(const VectorXd& x, double threshold) {
  return x.array().sign() * (x.array().abs() - threshold).max(0);
}

/// Kim's (29), the worst case of the proximal point method at evaluation n. Its zero is the origin.
inline Matrix2d rotation(int n = 100) { return Matrix2d{{0, 1}, {-1, 0}} / std::sqrt(n - 1.0); }

/// Kim's (36).
inline Matrix2d damped_rotation() { return rotation() + 0.02 * Matrix2d::Identity(); }

/// min ½‖Ax − b‖² + weight·‖x‖₁, with b made to suit a chosen solution. `rows` ≥ `cols`.
struct PlantedLasso {
  MatrixXd a;
  VectorXd b;
  double weight = 0.5;
  VectorXd x;
  VectorXd subgradient;  ///< Of weight·‖x‖₁, equal to Aᵀ(b − Ax).

  PlantedLasso(Eigen::Index rows, Eigen::Index cols, unsigned seed)
      : a(gaussian(rows, cols, seed) / std::sqrt(static_cast<double>(rows))),
        x(gaussian(cols, seed + 1)),
        subgradient(cols) {
    for (Eigen::Index i = 0; i < cols; ++i) {
      subgradient[i] = weight * (i % 2 == 0 ? std::copysign(1.0, x[i]) : std::sin(x[i]) / 2);
      if (i % 2 == 1) x[i] = 0;
    }
    const MatrixXd gram = a.transpose() * a;
    const VectorXd shift = x + gram.llt().solve(subgradient);
    b = a * shift;
  }
};

}  // namespace minty::test
