// What every stopping test starts from, and what it gives.
#pragma once

#include <minty/problems/detail/termination/point_terms.hpp>
#include <span>

namespace minty::detail {

/// No sum is computed to a smaller share of its terms.
inline constexpr double rounding_share = 4 * epsilon<double>;

struct Residuals {
  double primal = infinity;
  double dual = infinity;
  double gap = infinity;

  double worst() const { return std::max({primal, dual, gap}); }
};

/// A view of a point in the user's units. x is within its bounds, and the multipliers y of the rows and z of
/// the bounds have signs that the bounds allow.
struct KktPoint {
  const Model& model;
  const Eigen::VectorXd& x;
  const Eigen::VectorXd& y;
  const Eigen::VectorXd& z;
  const PointTerms& terms;
  /// This share of the terms of a sum is put down to rounding, and is taken off its residual.
  double allowance;
  const Eigen::VectorXd& slack;
  std::span<const ConeBlock> cones;
  /// The same for the terms of fixed variables, which are data.
  double fixed_allowance = allowance;
  bool has_objective = true;
  const ModelMatrix* jacobian = &model.P;

  double curvature(Index j) const { return std::abs(jacobian->coeff(j, j)); }
  double sense() const { return model.maximise ? -1 : 1; }
  auto nearest_rows() const { return terms.activity.cwiseMax(model.row_lower).cwiseMin(model.row_upper); }

  /// For each row, its distance from its bounds.
  auto violations() const {
    return ((terms.activity - nearest_rows()).cwiseAbs() - allowance * terms.row_size -
            fixed_allowance * terms.fixed_size)
        .array()
        .max(0);
  }

  /// For each column, |Px + c + Aᵀy + z|.
  auto dual_residuals() const {
    return ((terms.px + model.cost + terms.aty + z).cwiseAbs() - allowance * terms.column_size)
        .array()
        .max(0);
  }

  /// The share of a variable in what stands for the objective where there is none. In a game xᵀF(x) may
  /// cancel, so it is a magnitude.
  double work_of(Index j) const {
    return std::abs(x[j]) * (std::abs(model.cost[j]) + std::abs(terms.px[j])) / 2;
  }

  /// The magnitude of a duality gap.
  double beyond_rounding(double gap) const {
    return std::max(std::abs(gap) - allowance * terms.column_size.dot(x.cwiseAbs()), 0.0);
  }
};

}  // namespace minty::detail
