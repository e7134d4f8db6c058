// h(Xw + intercept) + l1·‖w‖₁ + (l2/2)‖w‖², and its duality gap, whatever method minimises it. The samples
// may be divided among a team.
#pragma once

#include <minty/problems/design_matrix.hpp>
#include <minty/problems/problem.hpp>
#include <minty/problems/regression_losses.hpp>
#include <minty/problems/regression_result.hpp>

namespace minty::detail {

/// `Options::tolerance` is on the gap; left out, it is 1e-6. Each solve starts where the one before ended.
template <class Loss, class Team = Alone>
class RegressionObjective {
  using V = Eigen::VectorXd;

 public:
  /// One row of `features` for each sample, dense or sparse.
  RegressionObjective(const Stored auto& features, V targets, const RegressionTerms& terms, Team team = {})
      : team_(std::move(team)),
        x_(held(features), terms.intercept, team_),
        loss_{std::move(targets)},
        terms_(terms),
        samples_(static_cast<double>(team_.sum(x_.rows()))) {
    team_.together([&] {
      require(samples_ >= 1, "the features have 0 rows, but there must be a sample");
      require_size("the targets", loss_.targets.size(), x_.rows());
      loss_.validate();
    });
    mean_target_ = team_.sum(loss_.targets.sum()) / samples_;
    // Where the fit is exact, the objective is the rounding of the targets, which long steps magnify.
    noise_ = Loss::quadratic ? 1e-22 * team_.sum(loss_.targets.squaredNorm()) : 0;
    set_penalty(terms.l1, terms.l2);
  }

  const RegressionTerms& terms() const { return terms_; }

  void set_penalty(double l1, double l2) {
    team_.together([&] {
      require_nonnegative("l1", l1);
      require_nonnegative("l2", l2);
    });
    team_.require_same("the penalty", l1, l2);
    terms_.l1 = l1;
    terms_.l2 = l2;
    l1_ = l1 / x_.lengths().array();
    l2_ = l2 / x_.lengths().array().square();
    if (terms_.intercept) l1_[weights()] = l2_[weights()] = 0;
  }

  /// The least l1 at which every weight is zero.
  double largest_l1() const {
    V pull;
    pull_of(x_, ((terms_.intercept ? mean_target_ : 0) - loss_.targets.array()) / (Loss::quadratic ? 1 : 2),
            pull);
    return pull.cwiseProduct(x_.lengths()).head(weights()).template lpNorm<Eigen::Infinity>();
  }

 protected:
  /// Xᵀξ.
  void pull_of(const DesignMatrix& x, const V& slope, V& pull) const {
    x.apply_adjoint(slope, pull);
    team_.add_up(pull);
  }

  /// Of w, with `fitted` = Xw, against the dual point ξ = `slope`, with `pull` = Xᵀξ.
  DualityGap measure(const DesignMatrix& x, const Loss& loss, const V& w, const V& fitted, const V& slope,
                     const V& pull) const {
    const double objective =
        team_.sum(loss.value(fitted)) + l1_.dot(w.cwiseAbs()) + l2_.dot(w.cwiseAbs2()) / 2;
    if (objective <= (has_penalty() ? 0 : noise_)) return {objective, 0};
    if (!has_penalty()) {
      V gradient;
      LossPoint point;
      loss.evaluate(fitted, point);
      pull_of(x, point.slope, gradient);
      return {objective, gradient.norm() * std::max(w.norm(), std::sqrt(objective)) / objective};
    }
    const double lower = lower_bound(x, loss, slope, pull);
    return {objective, lower > 0 ? std::max(objective - lower, 0.0) / lower : infinity};
  }

  Verdict judge(const auto& step, const DualityGap& measured, const V& fitted, double tolerance,
                auto& observer) const {
    const bool endless = has_no_minimiser(fitted);
    const Verdict verdict = judge_gap(step, measured, tolerance, observer);
    return endless ? Status::unbounded : verdict;
  }

  RegressionResult result_of(const Summary& summary, const DualityGap& measured, const V& w) const {
    const V unscaled = w.cwiseQuotient(x_.lengths());
    return {summary, unscaled.head(weights()), terms_.intercept ? unscaled[weights()] : 0, measured.objective,
            measured.gap};
  }

  Team team_;
  DesignMatrix x_;
  Loss loss_;
  V l1_, l2_;  // For the scaled columns.

 private:
  Index weights() const { return x_.cols() - (terms_.intercept ? 1 : 0); }
  bool has_penalty() const { return terms_.l1 > 0 || terms_.l2 > 0; }

  /// Where the part that has no penalty gets every label right, scaling it up lowers the logistic loss for
  /// ever.
  bool has_no_minimiser(const V& fitted) const {
    if (Loss::quadratic) return false;
    if (terms_.intercept && std::abs(mean_target_) == 1) return true;
    return !has_penalty() && team_.sum((loss_.targets.array() * fitted.array() > 0).all() ? 0 : 1) == 0;
  }

  /// The dual objective −h*(ξ) − penalty*(−Xᵀξ), once ξ has been made feasible.
  double lower_bound(const DesignMatrix& x, const Loss& loss, V slope, V pull) const {
    if (terms_.intercept) {
      if (Loss::quadratic) x.add_column(weights(), -pull[weights()], slope);
      if (!Loss::quadratic) LogisticLoss::balance(slope, team_);
      pull_of(x, slope, pull);
    }
    const Index n = weights();
    const Eigen::ArrayXd sizes = pull.head(n).array().abs();
    double bound = 0;
    if (terms_.l2 > 0) {
      const double penalty = ((sizes - l1_.head(n).array()).max(0).square() / l2_.head(n).array()).sum() / 2;
      bound = -team_.sum(loss.conjugate(slope)) - penalty;
    }
    if (terms_.l1 > 0) {
      const double excess = (sizes / l1_.head(n).array()).matrix().template lpNorm<Eigen::Infinity>();
      bound = std::max(bound, -team_.sum(loss.conjugate(slope / std::max(excess, 1.0))));
    }
    return bound;
  }

  RegressionTerms terms_;
  double samples_;
  double mean_target_ = 0;
  double noise_ = 0;
};

}  // namespace minty::detail
