// Losses h(t) of the predictions t, with what a dual method needs of them.
#pragma once

#include <minty/core/detail/error.hpp>

namespace minty::detail {

/// Stands in for 0 in a divisor or a logarithm.
inline constexpr double almost_zero = 1e-300;

/// h at t: ξ = ∇h(t), the roots of ∇²h(t), h(t) less its constant, and for a loss that is not quadratic,
/// h*(ξ).
struct LossPoint {
  Eigen::VectorXd slope;
  Eigen::VectorXd root_curvature;
  double value = 0;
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

  /// h(t) + h*(ξ) − ⟨ξ, t⟩ for ξ = share·slope, which is 0 at ξ = ∇h(t). `own_value` is h(t).
  double mismatch(const Eigen::VectorXd& t, double /*own_value*/, const Eigen::VectorXd& slope,
                  double share) const {
    return (t - targets - share * slope).squaredNorm() / 2;
  }

  /// The coordinates that `evaluate` takes. Residuals keep their digits however close the fit is.
  auto coordinates(const Eigen::VectorXd& t) const { return t - targets; }

  static void evaluate(const Dense auto& residuals, LossPoint& point) {
    point.slope = residuals;
    point.value = point.slope.squaredNorm() / 2;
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
    double sum = 0;
    for_slices(t.size(), [&](Index first, Index count) {
      const Slice margins = targets.array().segment(first, count) * t.array().segment(first, count);
      sum += sum_of_logs((-margins.abs()).exp()) - margins.min(0).sum();
    });
    return sum;
  }

  double mismatch(const Eigen::VectorXd& t, double own_value, const Eigen::VectorXd& slope,
                  double share) const {
    double conjugate = 0;
    for_slices(t.size(), [&](Index first, Index count) {
      const Slice p = share * slope.array().segment(first, count).abs();
      const Slice smaller = p.min(1 - p).max(almost_zero);
      // With o = p/(1 − p), the term is p·log o − log(1 + o).
      const Slice odds = smaller / (1 - smaller);
      conjugate += (smaller * odds.log()).sum() - sum_of_logs(odds);
    });
    return own_value + conjugate - share * slope.dot(t);
  }

  static const Eigen::VectorXd& coordinates(const Eigen::VectorXd& t) { return t; }

  void evaluate(const Eigen::VectorXd& t, LossPoint& point) const {
    point.slope.resize(t.size());
    point.root_curvature.resize(t.size());
    point.value = point.conjugate = 0;
    for_slices(t.size(), [&](Index first, Index count) {
      const auto labels = targets.array().segment(first, count);
      const Slice margins = labels * t.array().segment(first, count);
      const Slice sizes = margins.abs().min(widest_margin);
      const Slice root_odds = (-0.5 * sizes).exp();
      const Slice odds = root_odds.square();
      const Slice larger = 1 / (1 + odds);
      // The odds on the right side, and 1 on the wrong one, with no branch.
      const auto numerators = odds.max((margins * (-1 / almost_zero)).min(1));
      point.slope.segment(first, count) = -labels * numerators * larger;
      point.root_curvature.segment(first, count) = root_odds * larger;
      const double logs = sum_of_logs(odds);
      point.value += logs - margins.min(0).sum();
      point.conjugate -= logs + (odds * larger * sizes).sum();
    });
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

  /// The samples are taken this many at a time, so that no temporary leaves the stack or the cache.
  static constexpr Index slice_size = 256;
  using Slice = Eigen::Array<double, Eigen::Dynamic, 1, Eigen::ColMajor, slice_size>;

  static void for_slices(Index size, const std::invocable<Index, Index> auto& visit) {
    for (Index first = 0; first < size; first += slice_size) visit(first, std::min(slice_size, size - first));
  }

  /// Σ log(1 + x_i) for x in [0, 1], by one logarithm. The product is kept less 1, so that tiny terms count.
  static double sum_of_logs(Slice x) {
    for (Index size = x.size(); size > 1; size -= size / 2) {
      const Index half = size / 2;
      x.head(half) += x.segment(size - half, half) * (1 + x.head(half));
    }
    return std::log1p(x[0]);
  }
};

}  // namespace minty::detail
