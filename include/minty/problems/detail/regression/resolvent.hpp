// The prox of h(Xw) + Σ l1_j |w_j| + (l2_j/2) w_j², by semismooth Newton steps on its dual (Zhang, Zhuang and
// Zhang, §5.2). A dual point ξ = ∇h(t) gives w = prox(centre − step·Xᵀξ), and the optimum has t = Xw. Only
// the columns where w is not zero enter the Newton system. The duality gap is at most (L/2)‖Xw − t‖², so
// √(step·L)‖Xw − t‖ is a certificate. Stepping in t keeps ξ inside the domain of h*.
#pragma once

#include <minty/problems/detail/regression/active_columns_system.hpp>
#include <minty/problems/detail/regression/losses.hpp>

namespace minty::detail {

template <class Loss>
class RegressionResolvent {
  using V = Eigen::VectorXd;

 public:
  static constexpr Traits traits{.subdifferential = true, .inexact = true, .trusted = true};

  /// It borrows all four. The Newton steps begin at the predictions of `start`.
  RegressionResolvent(const DesignMatrix& x, const Loss& loss, const V& l1, const V& l2, const V& start)
      : x_(&x), loss_(&loss), l1_(&l1), l2_(&l2) {
    x.apply(start, fitted_);
    now_.t = loss.coordinates(fitted_);
    evaluate_loss(now_);
  }

  /// Of the latest call: ξ, Xᵀξ and Xw.
  const V& slope() const { return now_.loss.slope; }
  const V& pull() const { return now_.pull; }
  const V& fitted() const { return fitted_; }
  /// ∇²h(t)/L.
  V curvature() const { return now_.loss.root_curvature.cwiseAbs2() / Loss::lipschitz; }

  Certificate resolvent(const V& centre, double step, V& out, double tolerance) {
    right_ = (step / (1 + step * l2_->array())).sqrt();
    evaluate_prox(now_, centre, step);
    Certificate certificate;
    double least = infinity;
    for (int stagnant = 0;; ++certificate.iterations) {
      x_->apply(now_.w, fitted_);
      misfit_ = loss_->coordinates(fitted_) - now_.t;
      certificate.error = std::sqrt(step * Loss::lipschitz) * misfit_.norm();
      if (certificate.error < least / 2) stagnant = 0;
      least = std::min(least, certificate.error);
      if (!(certificate.error > tolerance) || stagnant == most_stagnant_steps ||
          certificate.iterations == most_newton_steps)
        break;
      stagnant = newton_step(centre, step) ? 0 : stagnant + 1;
    }
    out = now_.w;
    return certificate;
  }

 private:
  /// Steps in a row that neither lower the dual nor halve the error: rounding has been reached.
  static constexpr int most_stagnant_steps = 2;
  /// These two only end a solve that has gone wrong.
  static constexpr Index most_newton_steps = 200;
  static constexpr int most_trials = 40;
  /// Armijo's rule: a step must gain this share of what its slope promises.
  static constexpr double sufficient_share = 1e-4;
  /// The relative rounding of a sum, and of a term of second order.
  static constexpr double value_rounding = 1e-14;
  static constexpr double squared_rounding = 1e-30;

  struct Point {
    V t;  // In the coordinates of the loss.
    V pull, w;
    V subgradient;  // Of the l1 term at w.
    LossPoint loss;
  };

  struct Change {
    double rise;
    double rounding;
  };

  void evaluate_loss(Point& point) const {
    loss_->evaluate(point.t, point.loss);
    x_->apply_adjoint(point.loss.slope, point.pull);
  }

  void evaluate_prox(Point& point, const V& centre, double step) const {
    const auto force = centre.array() / step - point.pull.array();
    point.subgradient = force.max(-l1_->array()).min(l1_->array());
    point.w = right_.array().square() * (force - point.subgradient.array());
  }

  /// From `now_` to `next_`, of the dual h*(ξ) + Σ (1/step + l2_j) w_j²/2, which is to be minimised.
  Change dual_change(double step) const {
    const auto stiffness = 1 / step + l2_->array();
    const auto w = now_.w.array();
    if constexpr (Loss::quadratic) {
      // The slope and the remainder, since a close fit would drown in the rounding of the two values.
      const auto move = (next_.t - now_.t).array();
      const double rise =
          (move * (move / 2 - misfit_.array())).sum() + (stiffness * (next_.w.array() - w).square() / 2 -
                                                         w * (next_.subgradient - now_.subgradient).array())
                                                            .sum();
      const double noise =
          (stiffness * w.square()).sum() + step * static_cast<double>(active_.size()) * now_.t.squaredNorm();
      return {rise, value_rounding * (move * fitted_.array()).abs().sum() + squared_rounding * noise};
    } else {
      const double before = (stiffness * w.square()).sum() / 2;
      const double after = (stiffness * next_.w.array().square()).sum() / 2;
      return {(next_.loss.conjugate + after) - (now_.loss.conjugate + before),
              value_rounding * (std::abs(now_.loss.conjugate) + before)};
    }
  }

  /// Returns whether the dual fell by more than its rounding.
  bool newton_step(const V& centre, double step) {
    find_active_columns();
    system_.solve(*x_, active_, now_.loss.root_curvature, right_(active_), misfit_, move_);
    return search_along_move(centre, step);
  }

  void find_active_columns() {
    active_.clear();
    for (Index j = 0; j < now_.w.size(); ++j) {
      if (now_.w[j] != 0 || (*l1_)[j] == 0) active_.push_back(j);
    }
  }

  bool search_along_move(const V& centre, double step) {
    const double descent =
        (misfit_.array() * now_.loss.root_curvature.array().square() * move_.array()).sum();
    double length = 1;
    for (int trial = 0; trial < most_trials; ++trial) {
      evaluate_trial(length, trial == 0);
      evaluate_prox(next_, centre, step);
      const auto [rise, rounding] = dual_change(step);
      if (rise <= rounding - sufficient_share * length * descent) {
        std::swap(now_, next_);
        return rise < -rounding;
      }
      length *= shrinkage(length, descent, rise);
    }
    return false;
  }

  /// With a quadratic loss Xᵀξ is linear in the length, so only the first trial takes a product.
  void evaluate_trial(double length, bool is_first) {
    next_.t = now_.t + length * move_;
    if (Loss::quadratic && !is_first) {
      loss_->evaluate(next_.t, next_.loss);
      next_.pull = now_.pull + length * pull_change_;
    } else {
      evaluate_loss(next_);
      pull_change_ = next_.pull - now_.pull;
    }
  }

  /// To the minimum of the parabola through what is known. The dual has kinks, so only within limits.
  static double shrinkage(double length, double descent, double rise) {
    constexpr double least = 0.3;
    constexpr double most = 0.5;
    const double shrink = length * descent / (2 * (rise + length * descent));
    return shrink > least ? std::min(shrink, most) : least;
  }

  const DesignMatrix* x_;
  const Loss* loss_;
  const V* l1_;
  const V* l2_;
  Point now_, next_;
  V right_, fitted_, misfit_, move_, pull_change_;
  DesignMatrix::Columns active_;
  NewtonSystem system_;
};

}  // namespace minty::detail
