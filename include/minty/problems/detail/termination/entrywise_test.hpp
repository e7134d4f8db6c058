// The stopping test that holds each row and each column to the size of its own terms. Floors aside, a point
// that passes is optimal for data that differ from the user's by that share of each entry.
#pragma once

#include <minty/problems/detail/termination/point_scale.hpp>

namespace minty::detail {

class EntrywiseTest {
 public:
  EntrywiseTest(const KktPoint& point, const PointScale& scale) : p_(point), scale_(scale) {}

  Residuals residuals() const { return {primal(), dual(), std::max(gap(), complementarity())}; }

  /// The worst of the lesser of a relative multiplier and its relative slack, as in the natural residual of a
  /// complementarity problem. Where both vanish, their product is small at half the digits.
  double natural_residual() const {
    const Index n = p_.x.size();
    double worst = 0;
    for (Index j = 0; j < n; ++j) {
      const double z = std::abs(p_.z[j]);
      if (z > 0)
        worst = std::max(worst, std::min(bound_slack(j) / z / (std::min(unit(j), 1.0) + std::abs(p_.x[j])),
                                         relative(z, p_.terms.column_size[j], slope(j), scale_.dual(j))));
    }
    for (Index i = 0; i < p_.y.size(); ++i) {
      const double y = std::abs(p_.y[i]);
      if (y > 0) worst = std::max(worst, std::min(y / (dual_unit(n + i) + y), relative_slack(i, y)));
    }
    return worst;
  }

 private:
  double unit(Index i) const { return scale_.primal(i).ordinary; }
  double dual_unit(Index i) const { return scale_.dual(i).ordinary; }

  /// Terms that cancel count only as far as the data explain them, or a point could pass by being huge along
  /// a direction that changes nothing. `own` is the datum of their sum.
  static double most_terms(double own, Scale scale) {
    constexpr double beyond_largest = 10;
    return std::min(ordinary_spread * (std::abs(own) + scale.ordinary),
                    beyond_largest * (std::abs(own) + scale.largest));
  }

  /// A residual over the terms of its sum and a `floor`. Rounding excuses it only while that is far too small
  /// to hide a datum; beyond, it counts against it.
  static double relative(double residual, double terms, double own, Scale scale, double floor) {
    constexpr double harmless_share = 2e-7;
    const double most = most_terms(own, scale);
    const double error = rounding_share * terms;
    const double excused = std::min(error, harmless_share * most - error);
    return std::max(residual - excused, 0.0) / std::min(floor + terms, most);
  }

  static double relative(double residual, double terms, double own, Scale scale) {
    return relative(residual, terms, own, scale, std::min(scale.ordinary, 1.0));
  }

  double slope(Index j) const { return std::abs(p_.model.cost[j]) + std::abs(p_.terms.px[j]); }

  double primal() const {
    const auto violations = p_.violations();
    const auto bounds = p_.nearest_rows();
    double worst = 0;
    for (Index i = 0; i < p_.y.size(); ++i)
      worst = std::max(
          worst, relative(violations[i], p_.terms.row_size[i], bounds[i], scale_.primal(p_.x.size() + i)));
    for (const ConeBlock& cone : p_.cones) worst = std::max(worst, violation_of(cone));
    return worst;
  }

  /// In 2-norms, so that the floors of a large cone's rows do not add up.
  double violation_of(const ConeBlock& cone) const {
    const auto violations = p_.violations();
    double squares = 0;
    double terms = 0;
    double floor = 0;
    for (Index i = cone.first; i < cone.end(); ++i) {
      squares += violations[i] * violations[i];
      terms += p_.terms.row_size[i] * p_.terms.row_size[i];
      floor = std::max(floor, unit(p_.x.size() + i));
    }
    return std::max(std::sqrt(squares) - rounding_share * std::sqrt(terms), 0.0) /
           (std::min(floor, 1.0) + std::sqrt(terms));
  }

  double dual() const {
    const auto dual_residuals = p_.dual_residuals();
    double worst = 0;
    for (Index j = 0; j < p_.x.size(); ++j) {
      if (!is_fixed(p_.model, j))
        worst =
            std::max(worst, relative(dual_residuals[j], p_.terms.column_size[j], slope(j), scale_.dual(j)));
    }
    return worst;
  }

  /// The duality gap is summed from products that each vanish at a solution, so no huge terms cancel in it.
  struct Gap {
    /// Nor may the slacks and the violations, which have opposite signs, cancel each other. Twice the
    /// objective stands for the primal one plus the dual one.
    double over(double floor, double objective) const {
      const double size =
          std::max({std::abs(columns + slacks + violations), std::abs(slacks), std::abs(violations)});
      return std::max(size - rounding_share * rounded, 0.0) / (floor + 2 * objective);
    }

    double columns = 0;
    double slacks = 0;
    double violations = 0;
    double rounded = 0;
    double moving = 0;  // The objective, but for the constant and the fixed variables.
  };

  /// The gap of the program, over an objective that the constant and the fixed variables can only make
  /// smaller. Each part also has its own, or a huge objective in one would excuse the others.
  double gap() const {
    Gap whole;
    double worst = 0;
    scale_.units().for_parts([&](std::span<const int> members) {
      Gap part;
      for (const int i : members) add_terms(i, part);
      whole = {whole.columns + part.columns, whole.slacks + part.slacks, whole.violations + part.violations,
               whole.rounded + part.rounded, whole.moving + part.moving};
      worst = std::max(worst, part.over(unit(members[0]) * dual_unit(members[0]), std::abs(part.moving)));
    });
    const double objective =
        p_.has_objective ? p_.x.dot(p_.model.cost + p_.terms.px / 2) + p_.model.constant : infinity;
    return std::max(worst, whole.over(std::min(scale_.objective(), 1.0),
                                      std::min(std::abs(objective), std::abs(whole.moving))));
  }

  /// Those of a variable, or of a row.
  void add_terms(Index j, Gap& gap) const {
    const Model& model = p_.model;
    if (const Index i = j - p_.x.size(); i >= 0) {
      const double product = row_slack(i);
      (product > 0 && model.row_lower[i] < model.row_upper[i] ? gap.slacks : gap.violations) += product;
      if (!p_.cones.empty()) gap.slacks += p_.sense() * p_.y[i] * p_.slack[i];
      gap.rounded += p_.terms.fixed_size[i] * std::abs(p_.y[i]);
    } else if (!is_fixed(model, j)) {
      const double px = p_.terms.px[j];
      gap.moving +=
          p_.has_objective ? p_.x[j] * (model.cost[j] + (px + p_.terms.fixed_px[j]) / 2) : p_.work_of(j);
      gap.columns += p_.sense() * p_.x[j] * (px + model.cost[j] + p_.terms.aty[j] + p_.z[j]);
      gap.slacks += bound_slack(j);
      gap.rounded += std::min(std::abs(p_.x[j]), most_terms(0, scale_.primal(j))) *
                     std::min(p_.terms.column_size[j], most_terms(slope(j), scale_.dual(j)));
    }
  }

  /// The worst product of a relative multiplier and a relative slack. One huge term of the objective can
  /// excuse the gap, but not this.
  double complementarity() const {
    const Index n = p_.x.size();
    double worst = 0;
    for (Index j = 0; j < n; ++j) {
      const double force = bound_slack(j) / (unit(j) + std::abs(p_.x[j]));
      worst =
          std::max(worst, relative(force, p_.terms.column_size[j], slope(j), scale_.dual(j), dual_unit(j)));
    }
    for (Index i = 0; i < p_.y.size(); ++i)
      worst = std::max(worst, relative_slack(i, dual_unit(n + i) + std::abs(p_.y[i])));
    for (const ConeBlock& cone : p_.cones) worst = std::max(worst, complementarity_of(cone));
    return worst;
  }

  /// The product of a row's slack and its multiplier, over its terms and this size of the multiplier.
  double relative_slack(Index i, double multiplier) const {
    const Index index = p_.x.size() + i;
    const double product = row_slack(i) - rounding_share * std::abs(p_.y[i]) * p_.terms.fixed_size[i];
    return relative(product / multiplier, p_.terms.row_size[i], p_.terms.activity[i], scale_.primal(index),
                    unit(index));
  }

  /// y·s over its terms, which have floors along the axis of the cone.
  double complementarity_of(const ConeBlock& cone) const {
    double terms = cone.of(p_.y).cwiseAbs().dot(cone.of(p_.terms.row_size));
    for_axis(cone, [&](Index k, double /*value*/) {
      const Index i = cone.first + k;
      const Index index = p_.x.size() + i;
      terms += dual_unit(index) * (unit(index) + p_.terms.row_size[i]) + std::abs(p_.y[i]) * unit(index);
    });
    return std::abs(cone.of(p_.y).dot(cone.of(p_.slack))) / terms;
  }

  /// A multiplier times the distance to its bound, which is negative beyond that bound.
  double bound_slack(Index j) const {
    return support(p_.sense() * p_.z[j], p_.model.lower[j] - p_.x[j], p_.model.upper[j] - p_.x[j]);
  }

  double row_slack(Index i) const {
    const double activity = p_.terms.activity[i];
    return support(p_.sense() * p_.y[i], p_.model.row_lower[i] - activity, p_.model.row_upper[i] - activity);
  }

  KktPoint p_;
  const PointScale& scale_;
};

}  // namespace minty::detail
