// The scale of each row and column at one point. It comes from the data that the point rests on: the bounds
// that it is near, and the costs that it pays. So loose bounds and idle penalties do not count, and it cannot
// grow with a point that runs off.
#pragma once

#include <minty/problems/detail/termination/residuals.hpp>
#include <minty/problems/detail/termination/units.hpp>

namespace minty::detail {

/// Ordinary data, and the terms of an ordinary sum, lie within this ratio of each other.
inline constexpr double ordinary_spread = 1e4;

/// In the user's units, for a value or for its multiplier.
struct Scale {
  double ordinary;  // Of a sum whose terms all tend to zero.
  double largest;   // Of the data that the point rests on.
};

class PointScale {
 public:
  void measure(const KktPoint& point, const Units& units) {
    units_ = &units;
    share_ = units.primal_share(point.model, point.x);
    dual_share_ = units.dual_share(point.y);
    largest_.setConstant(units.objectives.size(), share_);
    largest_dual_.setConstant(units.objectives.size(), dual_share_);
    take_bounds(point);
    take_costs(point);
  }

  const Units& units() const { return *units_; }

  /// The variables come first, and then the rows.
  Scale primal(Index i) const { return scale(units_->primal[i], share_, largest_[units_->parts[i]]); }
  Scale dual(Index i) const { return scale(units_->dual[i], dual_share_, largest_dual_[units_->parts[i]]); }

  /// The least product of an ordinary value and its multiplier.
  double objective() const {
    return (units_->objectives * (largest_ / ordinary_spread).max(share_) *
            (largest_dual_ / ordinary_spread).max(dual_share_))
        .minCoeff();
  }

 private:
  /// Where solutions are not unique, a method may end halfway to a loose bound, or to an idle penalty.
  static constexpr double nearness = 1e-2;

  /// Where data decay, the ordinary ones are those near the largest. The same data in other units could be
  /// ordinary ones beside a huge one, so this lifts no scale above 1.
  static Scale scale(double unit, double share, double largest) {
    return {std::max(share * unit, std::min(largest * unit / ordinary_spread, 1.0)), largest * unit};
  }

  void take(Index i, double size) {
    double& largest = largest_[units_->parts[i]];
    largest = std::max(largest, size / units_->primal[i]);
  }

  void take_bounds(const KktPoint& p) {
    const Model& model = p.model;
    const Index n = p.x.size();
    const auto take_if_near = [&](Index i, double value, double size, double lower, double upper) {
      for (const double bound : {lower, upper}) {
        if (std::abs(value - bound) < nearness * std::abs(bound)) take(i, std::min(std::abs(bound), size));
      }
    };
    for (Index j = 0; j < n; ++j) {
      if (is_fixed(model, j)) continue;
      take_if_near(j, p.x[j], infinity, model.lower[j], model.upper[j]);
      // Curvature holds a variable at about its cost over that curvature.
      if (const double px = p.curvature(j); px > 0)
        take(j, std::min(std::abs(p.x[j]), std::abs(model.cost[j] + p.terms.fixed_px[j]) / px));
    }
    const auto moving = [&](Index i) {
      return p.terms.row_size[i] - (p.cones.empty() ? 0 : std::abs(p.slack[i]));
    };
    for (Index i = 0; i < p.y.size(); ++i)
      take_if_near(n + i, p.terms.activity[i], moving(i), model.row_lower[i], model.row_upper[i]);
    // The b of a cone may be in one row, and the terms that it holds back in others.
    for (const ConeBlock& cone : p.cones) {
      double bound = 0;
      double terms = 0;
      for (Index i = cone.first; i < cone.end(); ++i) {
        bound = std::max(bound, std::abs(model.row_upper[i]) / units_->primal[n + i]);
        terms = std::max(terms, moving(i) / units_->primal[n + i]);
      }
      take(n + cone.first, std::min(bound, terms) * units_->primal[n + cone.first]);
    }
  }

  /// A cost counts as far as its variable is not zero, or wholly if its bound leaves it to the rows.
  void take_costs(const KktPoint& p) {
    for (Index j = 0; j < p.x.size(); ++j) {
      if (is_fixed(p.model, j)) continue;
      const double size = primal(j).largest;
      const double value = std::min(std::abs(p.x[j]), size);
      const double cost = p.model.cost[j] + p.terms.fixed_px[j];
      const double paid = std::abs(cost) * (std::abs(p.z[j]) < nearness * std::abs(cost) ? 1 : value / size);
      double& largest = largest_dual_[units_->parts[j]];
      largest = std::max(largest, (paid + p.curvature(j) * value) / units_->dual[j]);
    }
  }

  const Units* units_ = nullptr;
  double share_ = 1;
  double dual_share_ = 1;
  Eigen::ArrayXd largest_, largest_dual_;  // For each part of the model, in its units.
};

}  // namespace minty::detail
