// The stopping test that holds each row and each column to the size of its own terms. Floors aside, a point
// that passes is optimal for data that differ from the user's by that share of each entry.
#pragma once

#include <minty/problems/detail/programs/residuals.hpp>
#include <minty/problems/detail/programs/units.hpp>

namespace minty::detail {

class EntrywiseTest {
 public:
  EntrywiseTest(const JudgedPoint& point, const Units& units)
      : p_(point),
        units_(units),
        share_(units.primal_share(point.model, point.x)),
        dual_share_(units.dual_share(point.y)) {}

  Residuals residuals() const { return {primal(), dual(), std::max(gap(), complementarity())}; }

 private:
  double unit(Index i) const { return share_ * units_.primal[i]; }
  double dual_unit(Index i) const { return dual_share_ * units_.dual[i]; }

  /// A residual over the `terms` of its sum and a `floor`, which is for sums whose terms all tend to zero.
  /// Terms that cancel one another count only up to a multiple of the sum's `own` datum and its unit, or a
  /// point could pass by being huge along a direction that changes nothing.
  static double relative(double residual, double terms, double own, double unit, double floor) {
    constexpr double most_cancellation = 1e4;
    return std::max(residual / (floor + terms),
                    (residual - noise_share * terms) / (most_cancellation * (unit + std::abs(own))));
  }

  static double relative(double residual, double terms, double own, double unit) {
    return relative(residual, terms, own, unit, std::min(unit, 1.0));
  }

  double slope(Index j) const { return std::abs(p_.model.cost[j]) + std::abs(p_.terms.curvature[j]); }

  /// Terms that dwarf every datum hide the whole of one in their rounding, so their sum confirms nothing.
  static bool is_blind(double terms, double own, double largest_datum) {
    constexpr double most_excess = 1e12;
    return terms > most_excess * (largest_datum + std::abs(own));
  }

  double primal() const {
    const auto violations = p_.violations();
    const auto bounds = p_.nearest_rows();
    double worst = 0;
    for (Index i = 0; i < p_.y.size(); ++i) {
      const Index line = p_.x.size() + i;
      if (is_blind(p_.terms.row_size[i], bounds[i], units_.primal_reach * units_.primal[line])) return 1;
      worst = std::max(worst, relative(violations[i], p_.terms.row_size[i], bounds[i], unit(line)));
    }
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
    return std::sqrt(squares) / (std::min(floor, 1.0) + std::sqrt(terms));
  }

  double dual() const {
    const auto imbalances = p_.imbalances();
    double worst = 0;
    for (Index j = 0; j < p_.x.size(); ++j) {
      if (!is_fixed(p_.model, j) &&
          is_blind(p_.terms.column_size[j], slope(j), units_.dual_reach * units_.dual[j]))
        return 1;
      worst = std::max(worst, relative(imbalances[j], p_.terms.column_size[j], slope(j), dual_unit(j)));
    }
    return worst;
  }

  /// The duality gap, over an objective that the constant and the fixed variables can only make smaller.
  /// It is summed from products that each vanish at a solution, so no huge terms cancel in it.
  double gap() const {
    const Model& model = p_.model;
    double sum = 0;
    double rounded = 0;
    double whole = model.constant;
    double moving = 0;
    for (Index j = 0; j < p_.x.size(); ++j) {
      const double curvature = p_.terms.curvature[j];
      whole += p_.x[j] * (model.cost[j] + curvature / 2);
      if (is_fixed(model, j)) continue;
      moving += p_.x[j] * (model.cost[j] + (curvature + p_.terms.fixed_force[j]) / 2);
      sum += p_.sense() * p_.x[j] * (curvature + model.cost[j] + p_.terms.pull[j] + p_.z[j]) + bound_slack(j);
      rounded += std::abs(p_.x[j]) * p_.terms.column_size[j];
    }
    for (Index i = 0; i < p_.y.size(); ++i) sum += row_slack(i);
    for (const ConeBlock& cone : p_.cones) sum += p_.sense() * cone.of(p_.y).dot(cone.of(p_.slack));
    rounded += p_.terms.fixed_size.dot(p_.y.cwiseAbs());
    // Twice the objective stands for the primal one plus the dual one.
    return std::max(std::abs(sum) - p_.rounding * rounded, 0.0) /
           (std::min(share_ * dual_share_ * units_.objective, 1.0) +
            2 * std::min(std::abs(whole), std::abs(moving)));
  }

  /// The worst product of a relative multiplier and a relative slack. One huge term of the objective can
  /// excuse the gap, but not this.
  double complementarity() const {
    const Index n = p_.x.size();
    double worst = 0;
    for (Index j = 0; j < n; ++j) {
      const double force = bound_slack(j) / (unit(j) + std::abs(p_.x[j]));
      worst = std::max(worst, relative(force, p_.terms.column_size[j], slope(j), dual_unit(j), dual_unit(j)));
    }
    for (Index i = 0; i < p_.y.size(); ++i) {
      const double y = std::abs(p_.y[i]);
      const double slack = (row_slack(i) - p_.rounding * y * p_.terms.fixed_size[i]) / (dual_unit(n + i) + y);
      worst = std::max(worst,
                       relative(slack, p_.terms.row_size[i], p_.terms.activity[i], unit(n + i), unit(n + i)));
    }
    for (const ConeBlock& cone : p_.cones) worst = std::max(worst, complementarity_of(cone));
    return worst;
  }

  /// y·s over its terms, which have floors along the axis of the cone.
  double complementarity_of(const ConeBlock& cone) const {
    double terms = cone.of(p_.y).cwiseAbs().dot(cone.of(p_.terms.row_size));
    for_axis(cone, [&](Index k, double /*value*/) {
      const Index i = cone.first + k;
      const Index line = p_.x.size() + i;
      terms += dual_unit(line) * (unit(line) + p_.terms.row_size[i]) + std::abs(p_.y[i]) * unit(line);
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

  JudgedPoint p_;
  const Units& units_;
  double share_;
  double dual_share_;
};

}  // namespace minty::detail
