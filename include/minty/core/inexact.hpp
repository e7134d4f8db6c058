// Resolvents that an inner solver finds, and the tolerances that they are asked for.
#pragma once

#include <minty/core/types.hpp>
#include <optional>

namespace minty {

/// What an inner solver proves about the point that it returns.
struct Certificate {
  double error = 0;      ///< A bound on the distance to the exact resolvent.
  Index iterations = 0;  ///< The work that it took.

  /// The certificate of two solves whose errors add up.
  friend Certificate operator+(const Certificate& a, const Certificate& b) {
    return {.error = a.error + b.error, .iterations = a.iterations + b.iterations};
  }
};

/// How the error e of evaluation k is held down, with ε_k = initial/(k + 2)^(1 + delta). k counts from the
/// start of the solve, so the tolerances go on shrinking after a restart.
enum class Criterion {
  /// `absolute` on the scale of the first residual, and within a tenth of the latest.
  adaptive,
  /// (A): e ≤ ε_k. On ALM, where e = √(2c · gap), this is (C): gap ≤ ε_k²/(2c).
  absolute,
  /// (B): e ≤ ε_k r, where r is the residual of this evaluation.
  relative,
};

struct InnerOptions {
  Criterion criterion = Criterion::adaptive;
  double initial = 1;  ///< ε_0 > 0.
  double delta = 3;    ///< δ > 0. Above 2, Halpern keeps its O(1/k) residual.
};

namespace detail {

/// No inner solve takes more steps than this. It then reports the error that it has reached.
inline constexpr Index most_inner_steps = 100'000;

}  // namespace detail
}  // namespace minty
