// Güler's two methods for a convex function. With x_{k+1} = T y_k, t_0 = 1, t_{k+1} = (1 + √(1 + 4t_k²))/2:
//   first:  y_{k+1} = x_{k+1} + (t_k − 1)/t_{k+1} · (x_{k+1} − x_k);
//   second: the same, plus t_k/t_{k+1} · (x_{k+1} − y_k).
// Over a proximal gradient step, the first is FISTA.
#pragma once

#include <cmath>
#include <minty/core/bound.hpp>

namespace minty {
namespace detail {

template <class Scalar>
Scalar next_guler_time(Scalar t) {
  return (1 + std::sqrt(1 + 4 * t * t)) / 2;
}

template <class State>
struct GulerRun {
  using Scalar = typename State::Scalar;
  /// x_k.
  static constexpr int kept_vectors = 1;

  Scalar correction;  // 0 in the first method, 1 in the second.
  Scalar time = 1;

  void restart(const State& /*y*/) { time = 1; }

  template <class>
  auto entrywise(Index /*k*/) {
    const Scalar t = std::exchange(time, next_guler_time(time));
    return [momentum = (t - 1) / time, push = correction * t / time](auto& y, const auto& image, auto past) {
      y = image + momentum * (image - past[0]) + push * (image - y);
      past.set(0, image);
    };
  }
};

template <int Correction>
struct Guler {
  static constexpr PolicyTraits traits{.needs_convex_function = true,
                                       .takes_gradient_steps = Correction == 0};

  /// The most that (f(x_n) − f*)/R² can be, where T is the prox of f with this step. For the first method
  /// T may also be that of `fista`: f is then the sum, and the step that of evaluation n.
  static double objective_bound(Index n, double step) {
    require(n >= 1, "the evaluation n is ", n, ", but must be >= 1");
    require_positive("step", step);
    double t = 1;
    for (Index k = 1; k < n; ++k) t = next_guler_time(t);
    return 1 / (2 * (1 + Correction) * step * t * t);
  }

  template <class State>
  static GulerRun<State> start(const State& /*y*/) {
    return {Correction};
  }
};

}  // namespace detail

struct GulerFirst : detail::Guler<0> {};
struct GulerSecond : detail::Guler<1> {};

}  // namespace minty
