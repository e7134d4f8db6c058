// The sums that the optimality conditions are made of, at one point, each with the magnitude of its terms.
#pragma once

#include <minty/problems/detail/programs/scaled_model.hpp>

namespace minty::detail {

struct PointTerms {
  PointTerms(Index n, Index m, Sharing sharing)
      : activity(m),
        row_size(m),
        fixed_size(m),
        curvature(n),
        pull(n),
        column_size(n),
        fixed_force(n),
        sharing_(std::move(sharing)) {}

  /// The sums of the rows and those of the columns can have a thread each.
  void measure(const Model& model, const Eigen::VectorXd& x, const Eigen::VectorXd& y, int threads) {
    for_parts(2, threads,
              [&](Index side) { side == 0 ? measure_rows(model, x) : measure_columns(model, x, y); });
    sharing_.join(Join::sum, activity, row_size, fixed_size, pull, column_size);
  }

  /// The slack of a cone counts as one more term of its row.
  void add_slack(const Eigen::VectorXd& slack) {
    activity.head(slack.size()) += slack;
    row_size.head(slack.size()) += slack.cwiseAbs();
  }

  Eigen::VectorXd activity;     // Ax
  Eigen::VectorXd row_size;     // Σ |a_ij x_j|, over the variables that are not fixed
  Eigen::VectorXd fixed_size;   // The same over those that are
  Eigen::VectorXd curvature;    // Px
  Eigen::VectorXd pull;         // Aᵀy
  Eigen::VectorXd column_size;  // |c_j| + Σ |p_jk x_k| + Σ |a_ij y_i|
  Eigen::VectorXd fixed_force;  // The part of Px that comes from fixed variables

 private:
  void measure_rows(const Model& model, const Eigen::VectorXd& x) {
    activity.setZero();
    row_size.setZero();
    fixed_size.setZero();
    for (Index j = 0; j < x.size(); ++j) {
      const double own = x[j];
      if (own == 0) continue;
      Eigen::VectorXd& sizes = is_fixed(model, j) ? fixed_size : row_size;
      for (ModelMatrix::InnerIterator entry(model.A, j); entry; ++entry) {
        const double term = entry.value() * own;
        activity[entry.row()] += term;
        sizes[entry.row()] += std::abs(term);
      }
    }
  }

  void measure_columns(const Model& model, const Eigen::VectorXd& x, const Eigen::VectorXd& y) {
    const bool counts_cost = sharing_.is_first();
    for (Index j = 0; j < x.size(); ++j) {
      double sum = 0;
      double size = counts_cost ? std::abs(model.cost[j]) : 0;
      for (ModelMatrix::InnerIterator entry(model.A, j); entry; ++entry) {
        const double term = entry.value() * y[entry.row()];
        sum += term;
        size += std::abs(term);
      }
      pull[j] = sum;
      column_size[j] = size;
      measure_curvature(model, j, x);
    }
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

  Sharing sharing_;
};

}  // namespace minty::detail
