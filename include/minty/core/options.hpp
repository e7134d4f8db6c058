// When a solve stops, and how it runs.
#pragma once

#include <cmath>
#include <minty/core/detail/error.hpp>
#include <minty/core/detail/stopwatch.hpp>
#include <minty/core/inexact.hpp>
#include <optional>

namespace minty {

struct Options {
  /// Stop once the residual, and the optimality conditions in your units, are within this. Left out, the test
  /// has no units: about half the digits of the scalar.
  std::optional<double> tolerance = std::nullopt;
  /// Stop once the residual is at most this share of the first residual.
  double relative_tolerance = 0;
  /// The most evaluations of T.
  Index max_iterations = 100'000;
  /// In seconds. Nothing else depends on the clock.
  std::optional<double> time_limit = std::nullopt;
  /// Evaluations from one check to the next. Left out, it grows with the run, from 10 to 400. Set it to 1
  /// for a full trace.
  std::optional<Index> check_interval = std::nullopt;
  /// OpenMP threads, where the program is compiled with OpenMP. The result does not depend on it.
  int threads = 1;
  /// The accuracy that is asked of inexact resolvents.
  InnerOptions inner = {};
};

namespace detail {

inline void validate(const Options& options) {
  require_nonnegative("tolerance", options.tolerance.value_or(0));
  require_nonnegative("relative_tolerance", options.relative_tolerance);
  require(options.max_iterations >= 1, "max_iterations is ", options.max_iterations, ", but must be >= 1");
  const double seconds = options.time_limit.value_or(0);
  require(!is_nan(seconds) && seconds >= 0, "time_limit is ", seconds, ", but must be >= 0");
  require(has_clock || !options.time_limit, "time_limit needs a clock, and MINTY_BARE_METAL has none");
  const Index interval = options.check_interval.value_or(1);
  require(interval >= 1, "check_interval is ", interval, ", but must be >= 1");
  require(options.threads >= 1, "threads is ", options.threads, ", but must be >= 1");
  require_positive("inner.initial", options.inner.initial);
  require_positive("inner.delta", options.inner.delta);
}

}  // namespace detail
}  // namespace minty
