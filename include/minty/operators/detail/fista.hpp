// The inner solver for min h(x) + g(x), with h smooth: FISTA, which restarts when its momentum points uphill.
#pragma once

#include <algorithm>
#include <cmath>
#include <minty/core/inexact.hpp>

namespace minty::detail {

/// Of the smooth part. With an infinite Lipschitz constant, the step is found by backtracking.
struct Curvature {
  double lipschitz = infinity;
  double modulus = 0;
};

template <class V>
class Fista {
 public:
  using Scalar = typename V::Scalar;

  /// Improves x until error(s) ≤ tolerance, where s bounds the norm of a member of ∇h(x) + ∂g(x).
  /// `gradient(x, out)` is ∇h, and `prox(x, step, out)` is the prox of g.
  Certificate minimise(V& x, const Curvature& curvature, const auto& gradient, const auto& prox,
                       const auto& error, double tolerance) {
    const bool searches = !is_finite(curvature.lipschitz);
    step_ = searches                  ? std::min(2 * step_, std::max(step_, 1 / epsilon<Scalar>))
            : curvature.lipschitz > 0 ? 1 / curvature.lipschitz
                                      : 1;
    ahead_ = slope_ = argument_ = next_ = x;
    Certificate certificate;
    Certificate least{.error = infinity};
    for (Index streak = 0, stagnant = 0; stagnant < 3 && certificate.iterations < most_inner_steps;
         ++streak) {
      gradient(std::as_const(ahead_), slope_);
      if (searches && !std::exchange(has_scale_, true)) find_scale(gradient, prox);
      const double stationarity = searches ? search(gradient, prox) : descend(prox) / step_;
      const double rounding = epsilon<Scalar> * static_cast<double>(next_.norm()) / (2 * step_);
      certificate = {error(stationarity + rounding), certificate.iterations + 1};
      // Noise in the gradient can be far above that rounding. It shows as a long run with no new least error.
      if (certificate.error < least.error) least = certificate;
      const double patience = curvature.modulus > 0 ? 100 + 20 / std::sqrt(curvature.modulus * step_) : 5000;
      stagnant += stationarity <= rounding ||
                          static_cast<double>(certificate.iterations - least.iterations) > patience
                      ? 1
                      : 0;

      if ((ahead_ - next_).dot(next_ - x) > 0) streak = 0;
      const double root = std::sqrt(std::min(curvature.modulus * step_, 1.0));
      const auto k = static_cast<double>(streak);
      const double momentum = root > 0 && streak > 0 ? (1 - root) / (1 + root) : k / (k + 3);
      ahead_ = next_ + static_cast<Scalar>(momentum) * (next_ - x);
      x = next_;
      if (!is_finite(certificate.error) || certificate.error <= tolerance) break;
    }
    return certificate;
  }

  /// After `minimise` with a Lipschitz constant: the norm of a member of ∇h(x) + ∂g(x), which is right even
  /// if `gradient` is no gradient.
  double measured_stationarity(const auto& gradient) {
    gradient(std::as_const(next_), slope_);
    return static_cast<double>((slope_ + (argument_ - next_) / static_cast<Scalar>(step_)).norm());
  }

 private:
  /// The search only shortens the step. So lengthen a first step that is a million times too short for the
  /// units of the problem.
  void find_scale(const auto& gradient, const auto& prox) {
    double before = 0;
    for (int count = 0; count < 8; ++count, step_ *= 1024) {
      const double moved = descend(prox);
      gradient(std::as_const(next_), argument_);
      const auto bend = static_cast<double>((argument_ - slope_).dot(next_ - ahead_));
      const bool lost_in_rounding =
          argument_ == slope_ &&
          step_ * static_cast<double>(slope_.norm()) < epsilon<Scalar> * static_cast<double>(ahead_.norm());
      const double margin = count == 0 ? 1e6 : 1;
      if (!lost_in_rounding && !(margin * step_ * bend < moved * moved && moved > 2 * before)) return;
      before = moved;
    }
  }

  /// Returns the length of the move. I − step·∇h is nonexpansive, so that over the step bounds s.
  double descend(const auto& prox) {
    argument_ = ahead_ - static_cast<Scalar>(step_) * slope_;
    prox(std::as_const(argument_), static_cast<Scalar>(step_), next_);
    return static_cast<double>((next_ - ahead_).norm());
  }

  /// Halves the step until ⟨Δ∇h, Δx⟩ ≤ ‖Δx‖²/(2·step), which gives the descent lemma for a convex h.
  double search(const auto& gradient, const auto& prox) {
    for (int halvings = 0; halvings < 200; ++halvings, step_ /= 2) {
      const double moved = descend(prox);
      gradient(std::as_const(next_), argument_);
      argument_ -= slope_;
      const auto bend = static_cast<double>(argument_.dot(next_ - ahead_));
      if (is_finite(bend) && 2 * step_ * bend <= moved * moved) {
        return static_cast<double>((argument_ + (ahead_ - next_) / static_cast<Scalar>(step_)).norm());
      }
    }
    step_ = 1;
    return infinity;
  }

  V ahead_, slope_, argument_, next_;
  double step_ = 1;
  bool has_scale_ = false;
};

}  // namespace minty::detail
