// The sums that the optimality conditions are made of, at one point, each with the magnitude of its terms.
#pragma once

#include <minty/problems/detail/programs/scaled_model.hpp>

namespace minty::detail {

struct PointTerms {
  PointTerms(Index n, Index m)
      : activity(m), row_size(m), fixed_size(m), curvature(n), pull(n), column_size(n), fixed_force(n) {}

  /// One pass over A, and one over P.
  void measure(const Model& model, const Eigen::VectorXd& x, const Eigen::VectorXd& y) {
    activity.setZero();
    row_size.setZero();
    fixed_size.setZero();
    for (Index j = 0; j < x.size(); ++j) {
      measure_constraints(model, j, x[j], y);
      measure_curvature(model, j, x);
    }
  }

  Eigen::VectorXd activity;     // Ax
  Eigen::VectorXd row_size;     // Σ |a_ij x_j|, over the variables that are not fixed
  Eigen::VectorXd fixed_size;   // The same over those that are
  Eigen::VectorXd curvature;    // Px
  Eigen::VectorXd pull;         // Aᵀy
  Eigen::VectorXd column_size;  // |c_j| + Σ |p_jk x_k| + Σ |a_ij y_i|
  Eigen::VectorXd fixed_force;  // The part of Px that comes from fixed variables

 private:
  void measure_constraints(const Model& model, Index j, double x, const Eigen::VectorXd& y) {
    Eigen::VectorXd& sizes = is_fixed(model, j) ? fixed_size : row_size;
    double sum = 0;
    double size = std::abs(model.cost[j]);
    for (ModelMatrix::InnerIterator entry(model.A, j); entry; ++entry) {
      const double term = entry.value() * y[entry.row()];
      sum += term;
      size += std::abs(term);
      activity[entry.row()] += entry.value() * x;
      sizes[entry.row()] += std::abs(entry.value() * x);
    }
    pull[j] = sum;
    column_size[j] = size;
  }

  void measure_curvature(const Model& model, Index j, const Eigen::VectorXd& x) {
    double sum = 0;
    double size = 0;
    double fixed = 0;
    for (ModelMatrix::InnerIterator entry(model.P, j); entry; ++entry) {
      const double term = entry.value() * x[entry.row()];
      sum += term;
      size += std::abs(term);
      if (is_fixed(model, entry.row())) fixed += term;
    }
    curvature[j] = sum;
    column_size[j] += size;
    fixed_force[j] = fixed;
  }
};

}  // namespace minty::detail
