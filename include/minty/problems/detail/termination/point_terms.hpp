// The sums that the optimality conditions are made of, at one point, each with the magnitude of its terms.
#pragma once

#include <minty/problems/detail/reductions/scaling/scaled_model.hpp>

namespace minty::detail {

struct PointTerms {
  PointTerms(Index n, Index m, Sharing sharing)
      : activity(m),
        row_size(m),
        fixed_size(m),
        px(n),
        aty(n),
        column_size(n),
        fixed_px(n),
        sharing_(std::move(sharing)) {}

  /// The sums of the rows and those of the columns can have a thread each.
  void measure(const Model& model, const Eigen::VectorXd& x, const Eigen::VectorXd& y, int threads) {
    for_parts(2, threads,
              [&](Index side) { side == 0 ? measure_rows(model, x) : measure_columns(model, x, y); });
    sharing_.join(Join::sum, activity, row_size, fixed_size, aty, column_size);
  }

  /// The slack of a cone counts as one more term of its row.
  void add_slack(const Eigen::VectorXd& slack) {
    activity.head(slack.size()) += slack;
    row_size.head(slack.size()) += slack.cwiseAbs();
  }

  /// Those of a nonlinear F, which the model does not hold.
  void add_to_px(const Eigen::VectorXd& values, const Eigen::VectorXd& sizes) {
    px += values, column_size += sizes;
  }

  Eigen::VectorXd activity;     // Ax
  Eigen::VectorXd row_size;     // Σ |a_ij x_j|, over the variables that are not fixed
  Eigen::VectorXd fixed_size;   // The same over those that are
  Eigen::VectorXd px;           // Px
  Eigen::VectorXd aty;          // Aᵀy
  Eigen::VectorXd column_size;  // |c_j| + Σ |p_jk x_k| + Σ |a_ij y_i|
  Eigen::VectorXd fixed_px;     // The part of Px that comes from fixed variables

 private:
  void measure_rows(const Model& model, const Eigen::VectorXd& x) {
    activity.setZero();
    row_size.setZero();
    fixed_size.setZero();
    for (Index j = 0; j < x.size(); ++j) {
      const double own = x[j];
      if (own == 0) continue;
      Eigen::VectorXd& sizes = is_fixed(model, j) ? fixed_size : row_size;
      for_column(model.A, j,
                 [&](int i, double entry) { activity[i] += entry * own, sizes[i] += std::abs(entry * own); });
    }
  }

  void measure_columns(const Model& model, const Eigen::VectorXd& x, const Eigen::VectorXd& y) {
    const bool has_fixed = model.P.nonZeros() > 0 && (model.lower.array() == model.upper.array()).any();
    const bool counts_cost = sharing_.is_first();
    for (Index j = 0; j < x.size(); ++j) {
      const SumOfProducts of_a =
          column_product(model.A, j, y, {.size = counts_cost ? std::abs(model.cost[j]) : 0});
      const SumOfProducts of_p = column_product(model.P, j, x);
      aty[j] = of_a.value;
      px[j] = of_p.value;
      column_size[j] = of_a.size + of_p.size;
      fixed_px[j] = 0;
      if (has_fixed)
        for_column(model.P, j,
                   [&](int i, double entry) { fixed_px[j] += is_fixed(model, i) ? entry * x[i] : 0; });
    }
  }

  Sharing sharing_;
};

}  // namespace minty::detail
