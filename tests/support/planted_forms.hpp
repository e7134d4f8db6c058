// Complex and matrix problems whose solutions are known.
#pragma once

#include <complex>
#include <minty/policies.hpp>
#include <numbers>

#include "support/problems.hpp"

namespace minty::test {

using Eigen::MatrixXcd, Eigen::VectorXcd;

inline MatrixXcd complex_gaussian(Eigen::Index rows, Eigen::Index cols, unsigned seed) {
  MatrixXcd matrix(rows, cols);
  matrix.real() = gaussian(rows, cols, seed);
  matrix.imag() = gaussian(rows, cols, seed + 1000);
  return matrix;
}

/// min ½‖Ax − b‖² + weight·Σ|x_i|. The columns of A are those of a Fourier matrix, in different lengths, so
/// that Aᴴ(b − Ax) can be given any value.
struct ComplexLasso {
  static constexpr Eigen::Index rows = 11;
  static constexpr Eigen::Index cols = 6;

  MatrixXcd a = MatrixXcd(rows, cols);
  VectorXcd b = VectorXcd::Zero(rows);
  double weight = 0.5;
  VectorXcd x;
  VectorXcd subgradient = VectorXcd(cols);

  explicit ComplexLasso(unsigned seed) : x(complex_gaussian(cols, 1, seed)) {
    for (Eigen::Index j = 0; j < cols; ++j) {
      const double length = 0.3 + 0.2 * static_cast<double>(j);
      subgradient[j] = (j % 2 == 0 ? weight : weight / 2) * x[j] / std::abs(x[j]);
      if (j % 2 == 1) x[j] = 0;
      for (Eigen::Index i = 0; i < rows; ++i) {
        a(i, j) = std::polar(length, 2 * std::numbers::pi * static_cast<double>(i * j) / rows);
        b[i] += a(i, j) * (x[j] + subgradient[j] / (length * length * rows));
      }
    }
  }
};

/// min ‖X − M‖²/2 + weight·‖X‖_*, where M has the singular values 3, 2, 0.5 and 0.1.
struct NearestLowRank {
  MatrixXd m;
  double weight = 1;
  MatrixXd x;

  explicit NearestLowRank(unsigned seed) {
    const auto reflection = [](const VectorXd& normal) -> MatrixXd {
      return MatrixXd::Identity(normal.size(), normal.size()) -
             2 * normal * normal.transpose() / normal.squaredNorm();
    };
    const MatrixXd left = reflection(gaussian(6, seed)).leftCols(4);
    const MatrixXd right = reflection(gaussian(4, seed + 1));
    m = MatrixXd(left * VectorXd{{3, 2, 0.5, 0.1}}.asDiagonal()) * right;
    x = MatrixXd(left * VectorXd{{2, 1, 0, 0}}.asDiagonal()) * right;
  }
};

/// Each policy that drives every splitting.
void for_each_policy(const auto& check) {
  check(Restarted{ProximalPoint{}});
  check(Restarted{Kim{}});
  check(Restarted{DualKim{}});
  check(Restarted{ContractiveKim{}});
  check(Restarted{Halpern{}});
  check(Restarted{Symplectic{}});
  check(Restarted{TwoStepInertial{}});
  check(Anderson{});
}

}  // namespace minty::test
