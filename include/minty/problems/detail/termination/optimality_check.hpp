// The KKT residuals of a point. The check sees only that point, and the user's data.
#pragma once

#include <minty/problems/detail/inequality/expansion.hpp>
#include <minty/problems/detail/termination/cone_membership.hpp>
#include <minty/problems/detail/termination/entrywise_test.hpp>
#include <minty/problems/detail/termination/norm_test.hpp>
#include <minty/problems/program_judge.hpp>

namespace minty::detail {

class OptimalityCheck {
 public:
  OptimalityCheck(Index n, Index m, bool linear, Stopping stopping, Sharing sharing = {},
                  ConeMembership cones = {}, const Expansion* expansion = nullptr)
      : terms_(n, m, std::move(sharing)),
        noisy_x_(n),
        cones_(std::move(cones)),
        expansion_(expansion),
        linear_(linear),
        entrywise_(stopping == Stopping::entrywise) {}

  /// Takes any point in `r`, moves it into its bounds, completes its multipliers, and fills in the objective
  /// and the residuals. The entrywise ones are left out if those by norms are already above `tolerance`.
  void measure(const Model& model, const Units& units, ProgramResult& r, double tolerance = infinity,
               int threads = 1) {
    if (entrywise_) {
      noisy_x_ = r.x;
      if (!is_nonlinear()) drop_noise(r.x, units.primal.head(r.x.size()));
      if (cones_.blocks().empty()) drop_noise(r.row_dual, units.dual.tail(r.row_dual.size()));
    }
    const bool has_dropped = entrywise_ && noisy_x_ != r.x;
    fill_in(model, units, r, tolerance, threads);
    // The noise of one entry may be what cancels that of the others in its rows.
    if (has_dropped && r.primal_residual > tolerance && std::max(r.dual_residual, r.gap) <= tolerance) {
      const double without_noise = r.primal_residual;
      r.x.swap(noisy_x_);
      fill_in(model, units, r, tolerance, threads);
      if (r.worst_residual() > without_noise)
        r.x.swap(noisy_x_), fill_in(model, units, r, tolerance, threads);
    }
    // A test of a cone may be expensive, so it waits until all else holds.
    if (cones_.blocks().empty() || !(r.worst_residual() <= tolerance)) return;
    const Index m = r.row_dual.size();
    const bool slack_has_moved = cones_.admit(r.slack, 1, units.primal.tail(m), ConeSide::primal);
    if (cones_.admit(r.row_dual, model.maximise ? -1 : 1, units.dual.tail(m), ConeSide::dual) ||
        slack_has_moved)
      fill_in(model, units, r, tolerance, threads);
  }

  /// Of the latest point. They show progress long before the worst entry does.
  const Residuals& by_norms() const { return by_norms_; }
  /// The same, with nothing put down to rounding.
  const Residuals& unexcused() const { return unexcused_; }
  const PointTerms& terms() const { return terms_; }

 private:
  /// A bound this many times further off than x is large would cost the gap six digits.
  static constexpr double loose_distance = 1e6;

  bool has_objective() const { return expansion_ == nullptr || expansion_->is_gradient; }
  bool is_nonlinear() const { return expansion_ != nullptr && !expansion_->field->is_affine(); }

  /// It is not asked of what is a quadratic program with rows, nor beside curved cones, which have no polish.
  bool asks_natural_residual(Index rows) const {
    return expansion_ != nullptr && cones_.blocks().empty() && (rows == 0 || !has_objective());
  }

  Residuals norm_test(const KktPoint& point) const {
    if (linear_) return linear_norm_test(point);
    return cones_.is_for_cone_program() ? cone_norm_test(point) : quadratic_norm_test(point);
  }

  void fill_in(const Model& model, const Units& units, ProgramResult& r, double tolerance, int threads) {
    move_into_bounds(model, r);
    terms_.measure(model, r.x, r.row_dual, threads);
    terms_.add_slack(r.slack);
    if (is_nonlinear()) terms_.add_to_px(expansion_->terms.linear_part, expansion_->terms.sizes);
    complete_bound_duals(model, units, r, threads);
    r.objective = r.x.dot(model.cost + terms_.px / 2) + model.constant;
    if (!has_objective() && is_finite(r.objective)) r.objective = 0;

    KktPoint point{
        model,          r.x, r.row_dual, r.bound_dual, terms_, entrywise_ ? rounding_share : 0, r.slack,
        cones_.blocks()};
    point.has_objective = has_objective();
    if (is_nonlinear()) point.jacobian = &expansion_->linearised.P;
    Residuals entries = unexcused_ = by_norms_ = norm_test(point);
    if (entrywise_ && by_norms_.worst() <= tolerance) {
      point.allowance = 0;
      unexcused_ = norm_test(point);
      scale_.measure(point, units);
      const EntrywiseTest test(point, scale_);
      entries = test.residuals();
      if (asks_natural_residual(r.row_dual.size()))
        entries.gap = std::max(entries.gap, test.natural_residual());
    }
    r.primal_residual = std::max(by_norms_.primal, entries.primal);
    r.dual_residual = std::max(by_norms_.dual, entries.dual);
    r.gap = std::max(by_norms_.gap, entries.gap);
  }

  /// In large units, noise alone would keep a sum whose terms all tend to zero above its floor.
  static void drop_noise(Eigen::VectorXd& vector, const auto& units) {
    const double size = std::min(vector.cwiseQuotient(units).template lpNorm<Eigen::Infinity>(), 1.0);
    vector = (vector.array().abs() < noise_share * size * units.array()).select(0, vector);
  }

  static void move_into_bounds(const Model& model, ProgramResult& r) {
    const double sense = model.maximise ? -1 : 1;
    r.x = r.x.cwiseMax(model.lower).cwiseMin(model.upper);
    for (Index i = 0; i < r.row_dual.size(); ++i)
      r.row_dual[i] = sense * admissible(sense * r.row_dual[i], model.row_lower[i], model.row_upper[i]);
  }

  /// A bound that x is at takes up what it can of the reduced cost. In a linear program so does any other,
  /// unless it is loose or that cost is rounding: the product of the two would swamp the gap.
  void complete_bound_duals(const Model& model, const Units& units, ProgramResult& r, int threads) const {
    const double sense = model.maximise ? -1 : 1;
    for_each_index(r.x.size(), threads, [&](Index j) {
      const double wanted = -sense * (terms_.px[j] + model.cost[j] + terms_.aty[j]);
      const double distance = std::abs((wanted > 0 ? model.upper[j] : model.lower[j]) - r.x[j]);
      const bool is_loose = entrywise_ && (distance > loose_distance * (std::abs(r.x[j]) + units.primal[j]) ||
                                           std::abs(wanted) <= rounding_share * terms_.column_size[j]);
      const double z = distance == 0 ? wanted : !linear_ ? sense * r.bound_dual[j] : is_loose ? 0 : wanted;
      r.bound_dual[j] = sense * admissible(z, model.lower[j], model.upper[j]);
    });
  }

  PointTerms terms_;
  Eigen::VectorXd noisy_x_;
  ConeMembership cones_;
  PointScale scale_;
  Residuals by_norms_, unexcused_;
  const Expansion* expansion_;  // Of the F of a variational inequality.
  bool linear_;
  bool entrywise_;
};

}  // namespace minty::detail
