// Iyiola and Shehu's two-step inertial method, with x_{k+1} = T y_k:
// y_{k+1} = x_{k+1} + θ(x_{k+1} − x_k) + δ(x_k − x_{k−1}).
#pragma once

#include <minty/core/bound.hpp>
#include <minty/core/detail/entrywise_run.hpp>

namespace minty {

struct TwoStepInertial {
  /// θ in [0, 1/3).
  double theta = 0.1;
  /// δ in ((3θ − 1)/(3 + 4θ), 0]. With 0 this is the one-step inertial method.
  double delta = -0.14;

  static constexpr PolicyTraits traits{.bounds_least_residual = true};

  void validate() const {
    detail::require_range("TwoStepInertial.theta", theta, theta >= 0 && 3 * theta < 1, "in [0, 1/3)");
    const double least = (3 * theta - 1) / (3 + 4 * theta);
    detail::require(detail::is_finite(delta) && delta > least && delta <= 0, "TwoStepInertial.delta is ",
                    delta, ", but must be in (", least, ", 0] when theta is ", theta);
  }

  /// On the least residual so far.
  double bound(Index n) const {
    return 3 * (1 + theta * theta + delta * delta) * (1 - theta - delta) /
           ((1 - 3 * theta + 3 * delta + 4 * theta * delta) * static_cast<double>(n));
  }

  /// x_k and x_{k−1}, which change places at each step, as x_{k+1} overwrites the older.
  static constexpr int kept_vectors = 2;

  template <class Scalar>
  auto entrywise(Index k) const {
    return [newer = k % 2, first = static_cast<Scalar>(theta), second = static_cast<Scalar>(delta)](
               auto& y, const auto& image, auto past) {
      const auto x = past[newer];
      y = image + first * (image - x) + second * (x - past[1 - newer]);
      past.set(1 - newer, image);
    };
  }

  auto start(const auto& y) const { return detail::EntrywiseRun(*this, y); }

  bool operator==(const TwoStepInertial&) const = default;
};

}  // namespace minty
