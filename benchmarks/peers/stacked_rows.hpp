// A model with its bounded variables as further rows, which is how OSQP and SCS take them.
#pragma once

#include <cmath>
#include <minty/problems/model.hpp>
#include <vector>

namespace minty::bench {

struct StackedRows {
  explicit StackedRows(const Model& model)
      : rows(model.A.rows()), triangle(model.P.triangularView<Eigen::Upper>()) {
    std::vector<Eigen::Triplet<double, Index>> entries;
    for (Index j = 0; j < model.A.cols(); ++j) {
      for (ModelMatrix::InnerIterator entry(model.A, j); entry; ++entry)
        entries.emplace_back(entry.row(), j, entry.value());
      if (std::isinf(model.lower[j]) && std::isinf(model.upper[j])) continue;
      entries.emplace_back(rows + std::ssize(bounded), j, 1);
      bounded.push_back(j);
    }
    matrix.resize(rows + std::ssize(bounded), model.A.cols());
    matrix.setFromTriplets(entries.begin(), entries.end());
    lower = upper = Eigen::VectorXd::Zero(matrix.rows());
    lower << model.row_lower, model.lower(bounded);
    upper << model.row_upper, model.upper(bounded);
  }

  void split(const Eigen::VectorXd& dual, Eigen::VectorXd& row_dual, Eigen::VectorXd& bound_dual) const {
    row_dual = dual.head(rows);
    bound_dual = Eigen::VectorXd::Zero(matrix.cols());
    bound_dual(bounded) = dual.tail(std::ssize(bounded));
  }

  Index rows;
  std::vector<Index> bounded;
  Eigen::SparseMatrix<double> triangle, matrix;
  Eigen::VectorXd lower, upper;
};

}  // namespace minty::bench
