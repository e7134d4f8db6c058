// Iyiola and Shehu's two-step inertial method, with x_{k+1} = T y_k:
// y_{k+1} = x_{k+1} + θ(x_{k+1} − x_k) + δ(x_k − x_{k−1}).
#pragma once

#include <minty/core/bound.hpp>

namespace minty {
namespace detail {

template <class State>
struct TwoStepInertialRun {
  using Scalar = typename State::Scalar;

  // x_k is in `even` or in `odd`, by k. The other holds x_{k−1}, which x_{k+1} overwrites.
  State even;
  State odd;
  Scalar theta;
  Scalar delta;

  void restart(const State& y) { even = odd = y; }

  auto update(Index k) {
    const Scalar* newer = k % 2 == 0 ? even.data() : odd.data();
    Scalar* older = k % 2 == 0 ? odd.data() : even.data();
    return
        [newer, older, first = theta, second = delta]<class V>(auto at, const V& /*y*/, const V& image) -> V {
          const V x = at(newer);
          V next = image + first * (image - x) + second * (x - at(older));
          at.store(older, image);
          return next;
        };
  }
};

}  // namespace detail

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

  template <class State, class Scalar = typename State::Scalar>
  detail::TwoStepInertialRun<State> start(const State& y) const {
    return {y, y, static_cast<Scalar>(theta), static_cast<Scalar>(delta)};
  }

  bool operator==(const TwoStepInertial&) const = default;
};

}  // namespace minty
