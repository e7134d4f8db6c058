// Theorem 3.1 of Zhang, Zhuang and Zhang.
#pragma once

#include <cmath>
#include <minty/core/detail/error.hpp>

namespace minty {
namespace detail {

/// Σ_{j ≥ 2} j^(−s), for s > 1: forty terms, and the Euler-Maclaurin formula for the rest.
inline double zeta_tail(double s) {
  constexpr int last = 42;
  double sum = std::pow(last, -s) * (last / (s - 1) + 0.5 + s / (12.0 * last));
  for (int j = last - 1; j >= 2; --j) sum += std::pow(j, -s);
  return sum;
}

}  // namespace detail

/// The most that the exact residual ‖y − Ty‖ of evaluation n ≥ 2 can be under `Halpern{}`, with errors of at
/// most 1/(k + 2)^(1 + delta), from a start within `distance` of a solution. It is not squared.
inline double inexact_halpern_bound(Index n, double distance, double delta) {
  detail::require(n >= 2, "the evaluation n is ", n, ", but must be >= 2");
  detail::require_nonnegative("distance", distance);
  detail::require_positive("delta", delta);
  const auto m = static_cast<double>(n);  // The paper's k + 1.
  const auto over = [m](double power) { return std::pow(m, -power); };
  const double beta = detail::zeta_tail(1 + delta);
  double theta = 2 * beta * over(2) + over(2 + delta);  // Θ_k/(4κ)
  if (delta < 1) {
    theta += (3 - delta) / (1 - delta) * over(1 + delta) + 2 / (2 - delta) * over(delta);
  } else if (delta == 1) {
    theta += over(2) + 2 * std::log(m) * over(2) + 2 * over(1);
  } else {
    theta += 2 / (delta - 1) * over(2) + over(1 + delta);
    theta += delta < 2 ? 2 / (2 - delta) * over(delta)
                       : 2 * over(2) * (delta == 2 ? std::log(m) : 1 / (delta - 2));
  }
  return 2 * distance / m + std::sqrt(8 * (beta + distance) * theta);
}

}  // namespace minty
