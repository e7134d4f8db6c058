// Seeded data for the compositions.
#pragma once

#include <Eigen/SparseCore>
#include <random>
#include <vector>

namespace minty::compositions {

using Eigen::MatrixXd, Eigen::VectorXd;
using SparseXd = Eigen::SparseMatrix<double>;
using Entries = std::vector<Eigen::Triplet<double, Eigen::Index>>;

inline SparseXd sparse(Eigen::Index rows, Eigen::Index cols, const Entries& entries) {
  SparseXd matrix(rows, cols);
  matrix.setFromTriplets(entries.begin(), entries.end());
  return matrix;
}

/// Row i is the stencil, from column i on.
inline SparseXd differences(Eigen::Index size, const std::vector<double>& stencil) {
  const Eigen::Index rows = size + 1 - std::ssize(stencil);
  Entries entries;
  for (Eigen::Index i = 0; i < rows; ++i) {
    for (Eigen::Index j = i; const double weight : stencil) entries.emplace_back(i, j++, weight);
  }
  return sparse(rows, size, entries);
}

/// Of a square grid, with zeros around it.
inline SparseXd laplacian(Eigen::Index side) {
  Entries entries;
  for (Eigen::Index i = 0; i < side * side; ++i) {
    entries.emplace_back(i, i, 4);
    for (const Eigen::Index j : {i % side > 0 ? i - 1 : -1, i - side}) {
      if (j >= 0) entries.insert(entries.end(), {{i, j, -1}, {j, i, -1}});
    }
  }
  return sparse(side * side, side * side, entries);
}

/// Discs on a ramp, column by column, with values in [0, 1].
inline VectorXd phantom(Eigen::Index side) {
  const auto value = [side](Eigen::Index row, Eigen::Index column) {
    const double x = static_cast<double>(column) / static_cast<double>(side);
    const double y = static_cast<double>(row) / static_cast<double>(side);
    const auto disc = [&](double a, double b, double radius) {
      return std::hypot(x - a, y - b) < radius ? 1 : 0;
    };
    return disc(0.5, 0.5, 0.45) * (0.2 + 0.2 * x) + 0.5 * disc(0.35, 0.4, 0.15) - 0.2 * disc(0.65, 0.65, 0.1);
  };
  return MatrixXd(MatrixXd::NullaryExpr(side, side, value)).reshaped();
}

class Random {
 public:
  MatrixXd normal(Eigen::Index rows, Eigen::Index cols) {
    return drawn(rows, cols, std::normal_distribution<>());
  }
  MatrixXd uniform(Eigen::Index rows, Eigen::Index cols) {
    return drawn(rows, cols, std::uniform_real_distribution<>());
  }
  VectorXd normal(Eigen::Index size) { return normal(size, 1); }
  VectorXd uniform(Eigen::Index size) { return uniform(size, 1); }

  /// Factors around 1, spread evenly over this many digits.
  VectorXd units(Eigen::Index size, double digits) {
    return ((uniform(size).array() - 0.5) * digits * std::log(10.0)).exp();
  }

  /// Standard normal columns, each with this correlation to the one before.
  MatrixXd features(Eigen::Index rows, Eigen::Index cols, double correlation) {
    MatrixXd matrix = normal(rows, cols);
    for (Eigen::Index j = 1; j < cols; ++j)
      matrix.col(j) =
          correlation * matrix.col(j - 1) + std::sqrt(1 - correlation * correlation) * matrix.col(j);
    return matrix;
  }

  /// About this share of the entries is standard normal, and the rest is zero.
  VectorXd few(Eigen::Index size, double share) {
    const VectorXd values = normal(size);
    return (uniform(size).array() < share).select(values, 0);
  }

 private:
  MatrixXd drawn(Eigen::Index rows, Eigen::Index cols, auto distribution) {
    MatrixXd matrix(rows, cols);
    for (double& entry : matrix.reshaped()) entry = distribution(generator_);
    return matrix;
  }

  std::mt19937 generator_{1};
};

}  // namespace minty::compositions
