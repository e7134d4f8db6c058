// Sparse programs of any size, built around a point and multipliers that meet the optimality conditions.
#pragma once

#include <minty/problems/model.hpp>
#include <random>

namespace minty::test {

struct SparseShape {
  Index columns;
  /// The entries of a row lie within this many places of one another.
  Index reach = columns;
  /// P = BᵀB + ridge·I, where each row of B has this many entries. With no ridge, P is singular.
  int in_a_root_row = 0;
  double ridge = 0;
  bool has_unit_entries = false;
};

/// It has a row for every two columns: equations, rows at their upper bound and slack rows, in turn. Half of
/// the variables are at zero.
class SparseProgram {
 public:
  SparseProgram(const SparseShape& shape, unsigned seed) : shape_(shape), engine_(seed) {
    const Index n = shape.columns;
    const Eigen::SparseMatrix<double> a = draw_matrix(n / 2, 5);
    const Eigen::SparseMatrix<double> root = draw_matrix(n, shape.in_a_root_row);
    Eigen::SparseMatrix<double> p = root.transpose() * root;
    if (shape.ridge > 0) p += Eigen::VectorXd::Constant(n, shape.ridge).asDiagonal();
    x = draw_vector(n).cwiseMax(0);
    y = draw_vector(n / 2);
    model = {.P = p, .constant = 7, .A = a, .row_lower = a * x, .row_upper = a * x, .lower = 0 * x};
    for (Index i = 0; i < y.size(); ++i) {
      if (i % 3 > 0) model.row_lower[i] = -infinity, y[i] = std::abs(y[i]);
      if (i % 3 > 1) model.row_upper[i] += 1, y[i] = 0;
    }
    const Eigen::VectorXd held = (x.array() == 0).select(draw_vector(n).cwiseAbs(), 0);
    model.cost = held - p * x - a.transpose() * y;
  }

  double optimum() const { return x.dot(model.P * x) / 2 + model.cost.dot(x) + model.constant; }

  Model model;
  Eigen::VectorXd x, y;

 private:
  Eigen::VectorXd draw_vector(Index size) {
    return Eigen::VectorXd::NullaryExpr(size, [&] { return normal_(engine_); });
  }

  Eigen::SparseMatrix<double> draw_matrix(Index rows, int in_a_row) {
    std::vector<Eigen::Triplet<double, Index>> entries;
    const Index stretch = shape_.reach / std::max(in_a_row, 1);
    for (Index i = 0; i < rows; ++i) {
      for (int k = 0; k < in_a_row; ++k) {
        const Index place = i * shape_.columns / rows + k * stretch + static_cast<Index>(engine_()) % stretch;
        const double value = normal_(engine_);
        entries.emplace_back(i, place % shape_.columns,
                             shape_.has_unit_entries ? std::copysign(1.0, value) : value);
      }
    }
    Eigen::SparseMatrix<double> matrix(rows, shape_.columns);
    matrix.setFromTriplets(entries.begin(), entries.end());
    return matrix;
  }

  SparseShape shape_;
  std::mt19937 engine_;
  std::normal_distribution<double> normal_;
};

}  // namespace minty::test
