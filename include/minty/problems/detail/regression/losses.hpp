// Losses h(t) of the predictions t, with what a dual method needs of them.
#pragma once

#include <minty/core/detail/error.hpp>

namespace minty::detail {

/// Stands in for 0 in a divisor or a logarithm.
inline constexpr double almost_zero = 1e-300;

/// h at t: ξ = ∇h(t), the square roots of ∇²h(t), and for a loss that is not quadratic, h*(ξ).
struct LossPoint {
  Eigen::VectorXd slope;
  Eigen::VectorXd root_curvature;
  double conjugate = 0;
};

/// ½‖t − y‖² + constant.
struct SquaredLoss {
  static constexpr bool quadratic = true;
  static constexpr double lipschitz = 1;

  Eigen::VectorXd targets;
  double constant = 0;

  void validate() const { require_finite("the targets", targets); }
  double value(const Eigen::VectorXd& t) const { return (t - targets).squaredNorm() / 2 + constant; }

  /// h(t) + h*(ξ) − ⟨ξ, t⟩, which is 0 at ξ = ∇h(t). `own_value` is h(t).
  double mismatch(const Eigen::VectorXd& t, double /*own_value*/, const Eigen::VectorXd& slope) const {
    return (t - targets - slope).squaredNorm() / 2;
  }

  /// The coordinates that `evaluate` takes. Residuals keep their digits however close the fit is.
  auto coordinates(const Eigen::VectorXd& t) const { return t - targets; }

  static void evaluate(const Eigen::VectorXd& residuals, LossPoint& point) {
    point.slope = residuals;
    point.root_curvature.setOnes(residuals.size());
  }
};

/// Σ log(1 + exp(−y_i t_i)), for y_i = ±1. With p = −yξ in [0, 1], h* is Σ p log p + (1 − p) log(1 − p).
struct LogisticLoss {
  static constexpr bool quadratic = false;
  static constexpr double lipschitz = 0.25;

  Eigen::VectorXd targets;

  void validate() const { require_signs("the labels", targets); }

  double value(const Eigen::VectorXd& t) const {
    return (log_of_one_plus((-t.array().abs()).exp()) - (targets.array() * t.array()).min(0)).sum();
  }

  double conjugate(const Eigen::VectorXd& slope) const {
    const Eigen::ArrayXd p = slope.array().abs();
    const Eigen::ArrayXd smaller = p.min(1 - p).max(almost_zero);
    return (smaller * smaller.log() + (1 - smaller) * log_of_one_plus(-smaller)).sum();
  }

  double mismatch(const Eigen::VectorXd& t, double own_value, const Eigen::VectorXd& slope) const {
    return own_value + conjugate(slope) - slope.dot(t);
  }

  static const Eigen::VectorXd& coordinates(const Eigen::VectorXd& t) { return t; }

  void evaluate(const Eigen::VectorXd& t, LossPoint& point) const {
    const Eigen::ArrayXd odds = (-t.array().abs().min(widest_margin)).exp();
    const Eigen::ArrayXd larger = 1 / (1 + odds);
    const Eigen::ArrayXd smaller = odds * larger;
    point.slope = -targets.array() * (targets.array() * t.array() > 0).select(smaller, larger);
    point.root_curvature = (smaller * larger).sqrt();
    point.conjugate = -(log_of_one_plus(odds) + smaller * t.array().abs().min(widest_margin)).sum();
  }

  /// Makes the entries add up to zero, as an intercept asks of a dual point. Shrinking the heavier class
  /// stays in the domain of h*.
  static void balance(Eigen::VectorXd& slope, const auto& team) {
    const auto sums = team.sum(Eigen::Array2d(slope.cwiseMax(0).sum(), -slope.cwiseMin(0).sum()));
    const double up = sums[0];
    const double down = sums[1];
    if (up != down)
      slope =
          slope.cwiseMax(0) * (up > down ? down / up : 1) + slope.cwiseMin(0) * (down > up ? up / down : 1);
  }

 private:
  /// exp(−|t|) stops here, before it underflows and the curvature becomes 0.
  static constexpr double widest_margin = 600;

  /// log1p in SIMD: the second term gives back what rounding 1 + x has lost.
  static Eigen::ArrayXd log_of_one_plus(const Eigen::ArrayXd& x) {
    const Eigen::ArrayXd sum = 1 + x;
    return sum.log() + (x - (sum - 1)) / sum;
  }
};

}  // namespace minty::detail
