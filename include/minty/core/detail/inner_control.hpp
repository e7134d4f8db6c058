// Sets the tolerance of each inexact evaluation, and keeps the accounts of the inner solvers.
#pragma once

#include <algorithm>
#include <cmath>
#include <minty/core/inexact.hpp>

namespace minty::detail {

class InnerControl {
 public:
  InnerControl() = default;

  /// `target` is the residual at which the run stops.
  InnerControl(const InnerOptions& options, double target) : options_(options), target_(target) {}

  void aim_at(double target) { target_ = target; }
  void add_work_of(const InnerControl& other) { iterations_ += other.iterations_; }

  double error() const { return error_; }
  /// Whether the latest evaluation fell short of its tolerance.
  bool missed() const { return missed_; }
  Index iterations() const { return iterations_; }
  Index misses() const { return misses_; }

  /// The inner solver keeps missing its tolerance, by so much that its error hides the residual.
  bool stalled() const { return hidden_ >= 20; }

  /// Makes evaluation k and returns its residual. `solve(tolerance)` returns a certificate, after which
  /// `measure()` gives the residual. No tolerance is below `floor`, which rounding could not certify.
  double evaluate(Index k, double floor, const auto& solve, const auto& measure) {
    const bool adaptive = options_.criterion == Criterion::adaptive;
    const double epsilon_k = options_.initial * std::pow(static_cast<double>(k + 2), -1 - options_.delta);
    const bool relative = options_.criterion == Criterion::relative || (adaptive && k == 0);
    if (adaptive) floor = std::max(floor, target_ / 100);

    double tolerance = epsilon_k;
    if (relative) {
      tolerance = k == 0 ? std::numeric_limits<double>::max() : epsilon_k * residual_ / 2;
    } else if (adaptive) {
      tolerance = std::min(epsilon_k * first_residual_, residual_ / 10);
    }
    // (B) depends on the residual that it leads to. So guess, and go on from there if that was too loose.
    for (;;) {
      tolerance = std::max(tolerance, floor);
      const Certificate certificate = solve(tolerance);
      error_ = certificate.error;
      iterations_ += certificate.iterations;
      residual_ = measure();
      const bool finite = is_finite(error_ + residual_);
      if (!relative || !finite || error_ > tolerance || error_ <= std::max(epsilon_k * residual_, floor))
        break;
      tolerance = std::max(epsilon_k * residual_ / 2, error_ / 1000);
      tolerance = std::min(tolerance, error_ / 2);
    }
    if (k == 0) first_residual_ = residual_ + error_;
    missed_ = error_ > tolerance;
    misses_ += missed_ ? 1 : 0;
    hidden_ = missed_ && residual_ <= error_ && error_ > 0.9 * least_error_ ? hidden_ + 1 : 0;
    least_error_ = hidden_ > 0 ? std::min(least_error_, error_) : error_;
    return residual_;
  }

 private:
  InnerOptions options_;
  double target_ = 0;
  double first_residual_ = 0;
  double residual_ = 0;
  double error_ = 0;
  double least_error_ = 0;
  Index iterations_ = 0;
  Index misses_ = 0;
  int hidden_ = 0;
  bool missed_ = false;
};

}  // namespace minty::detail
