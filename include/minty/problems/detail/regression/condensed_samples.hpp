// Least squares with many more samples than features needs only XᵀX and Xᵀy. So X gives way to a factor R
// with RᵀR = XᵀX, which has no more rows than columns.
#pragma once

#include <minty/problems/detail/regression/design_matrix.hpp>
#include <minty/problems/detail/regression/losses.hpp>
#include <numeric>

namespace minty::detail {

struct CondensedSamples {
  DesignMatrix features;
  SquaredLoss loss;

  static CondensedSamples of(const DesignMatrix& x, const SquaredLoss& loss) {
    const Index n = x.cols();
    DesignMatrix::Columns all(static_cast<std::size_t>(n));
    std::iota(all.begin(), all.end(), Index{0});
    Eigen::MatrixXd lower;
    x.gram_of_columns(all, {}, lower);
    Eigen::VectorXd projected;
    x.apply_adjoint(loss.targets, projected);
    Eigen::MatrixXd factor(n + 1, n);
    const Index rank = factorise(lower, projected, factor);
    const Eigen::VectorXd targets = factor.row(n).head(rank);
    // The difference is known only up to its rounding, and no gap should be asked of less than that.
    const double total = loss.targets.squaredNorm();
    const double constant = std::max(total - targets.squaredNorm(), epsilon<double> * total) / 2;
    return {{Eigen::MatrixXd(factor.topLeftCorner(n, rank).transpose()), false}, {targets, constant}};
  }

 private:
  /// By Cholesky's method with pivoting, which stops at the rank, and returns it. Xᵀy goes along as a last
  /// row.
  static Index factorise(const Eigen::MatrixXd& lower, const Eigen::VectorXd& projected,
                         Eigen::MatrixXd& factor) {
    constexpr double least_pivot = 1e-12;  // The columns have length 1, so less is the rounding of XᵀX.
    const Index n = factor.cols();
    Eigen::VectorXd left_over = lower.diagonal();
    Index rank = 0;
    for (Index pivot = 0; rank < n && left_over.maxCoeff(&pivot) > least_pivot; ++rank) {
      auto column = factor.col(rank);
      column.head(pivot) = lower.row(pivot).head(pivot);
      column.segment(pivot, n - pivot) = lower.col(pivot).tail(n - pivot);
      column[n] = projected[pivot];
      column.noalias() -= factor.leftCols(rank) * Eigen::VectorXd(factor.row(pivot).head(rank));
      column /= std::sqrt(left_over[pivot]);
      left_over -= column.head(n).cwiseAbs2();
      left_over[pivot] = 0;
    }
    return rank;
  }
};

}  // namespace minty::detail
