// Kim's general method, which holds every fixed-coefficient policy:
//   y_i = y_{i−1} + Σ_{k=1..i} h(i, k)(x_k − y_{k−1}).
#pragma once

#include <minty/core/bound.hpp>

namespace minty {
namespace detail {

template <class State, class Coefficients>
struct GeneralRun {
  using Scalar = typename State::Scalar;

  Coefficients h;
  Eigen::Matrix<Scalar, State::SizeAtCompileTime, Eigen::Dynamic> moves;

  void advance(Index k, State& y, const State& image) {
    const Index i = k % (moves.cols() + 1) + 1;
    if (i > moves.cols()) {
      y = image;
      return;
    }
    moves.col(i - 1) = image - y;
    for (Index earlier = 1; earlier <= i; ++earlier)
      y += static_cast<Scalar>(h(i, earlier)) * moves.col(earlier - 1);
  }
};

}  // namespace detail

/// For study, not for speed: it stores `horizon` vectors, and step i takes i passes.
template <std::invocable<Index, Index> Coefficients>
struct GeneralProximalPoint {
  /// h(i, k), for 1 ≤ k ≤ i < horizon.
  Coefficients coefficients;
  /// The number N of evaluations that the coefficients are for. After that the method begins again.
  Index horizon = 100;

  void validate() const {
    detail::require(horizon >= 1, "GeneralProximalPoint.horizon is ", horizon, ", but must be >= 1");
  }

  template <class State>
  detail::GeneralRun<State, Coefficients> start(const State& y) const {
    return {coefficients,
            decltype(detail::GeneralRun<State, Coefficients>::moves)::Zero(y.size(), horizon - 1)};
  }
};

template <class Coefficients, class... Horizon>
GeneralProximalPoint(Coefficients, Horizon...) -> GeneralProximalPoint<Coefficients>;

/// Kim's (25), which gives the queries of `Kim`.
constexpr double kim_coefficients(Index i, Index k) {
  return k == i ? 2 * static_cast<double>(i) / static_cast<double>(i + 1)
                : -2 * static_cast<double>(k) / static_cast<double>(i * (i + 1));
}

}  // namespace minty
