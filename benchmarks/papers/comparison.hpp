// Several policies on one splitting, from one start, drawn into the figures of a trial.
#pragma once

#include <functional>

#include "instances.hpp"

namespace minty::papers {

/// A fixed point, to the last few digits. It throws rather than let a bound rest on a wrong distance.
template <class S>
auto reference(const S& splitting, const VectorXd& start) {
  auto result = solve(splitting, Restarted{Kim{}}, start, {.tolerance = 1e-9, .max_iterations = 2'000'000});
  if (result.status != Status::converged)
    throw std::runtime_error("a reference solve ended as " + std::string(to_string(result.status)));
  return result;
}

/// The squared distance between two states, in the norm of PDHG with equal steps.
inline double pdhg_squared_norm(const MatrixXd& k, double step, const VectorXd& move) {
  return move.squaredNorm() / step - 2 * move.tail(k.rows()).dot(k * move.head(k.cols()));
}

template <class S>
class Comparison {
 public:
  using Measure = std::function<double(const VectorXd& x)>;

  /// Adds a figure of squared residuals, over at most `count` evaluations.
  Comparison(Trial& trial, const std::string& name, const std::string& title, Axes axes, S splitting,
             VectorXd start, Index count)
      : trial_(&trial),
        residuals_(&trial.add({name, title, "squared residual", axes})),
        splitting_(std::move(splitting)),
        start_(std::move(start)),
        count_(count) {}

  /// From here on, a policy that has a bound and no restarts is checked against it.
  void set_squared_distance(double squared_distance) { squared_distance_ = squared_distance; }

  /// The same, in a trial that is drawn, for a splitting in the Euclidean norm.
  void find_distance() {
    if (trial_->drawn) set_squared_distance((reference(splitting_, start_).state - start_).squaredNorm());
  }

  /// Adds a second figure, of a function of the solution so far.
  Figure& also_measure(const std::string& suffix, const std::string& y_label, Measure measure) {
    measure_ = std::move(measure);
    measured_ = &trial_->add({residuals_->name + "_" + suffix, residuals_->title, y_label, residuals_->axes});
    return *measured_;
  }

  /// The curve of squared residuals, which lives as long as the trial's figures.
  template <class P>
  const Curve& add(const std::string& label, const P& policy, Index restart_every = 0) {
    Curve& curve = residuals_->curves.emplace_back(Curve{label});
    if (measure_) measured_->curves.push_back({label});
    const Restarted restarted{policy, Every{restart_every > 0 ? restart_every : count_}};
    for (const auto& step : iterate(splitting_, restarted, start_, {.inner = {Criterion::absolute, 1e-9}})) {
      const double square = step.residual() * step.residual();
      const bool least = policy_traits_of<P>.bounds_least_residual && !curve.y.empty();
      curve.y.push_back(least ? std::min(square, curve.y.back()) : square);
      if (measure_) measured_->curves.back().y.push_back(measure_(step.x()));
      if (step.count() == count_ || curve.has_converged() || curve.has_blown_up()) break;
    }
    if constexpr (requires { policy.bound(1); }) {
      if (restart_every == 0 && squared_distance_ > 0 && bound(policy, 1) < infinity) {
        const Curve limit = bound_curve("bound: " + label, curve.y.size(), [&](double n) {
          return bound(policy, static_cast<Index>(n)) * squared_distance_;
        });
        trial_->check(curve, limit);
        if (residuals_->axes == Axes::log_log) residuals_->curves.push_back(limit);
      }
    }
    return curve;
  }

 private:
  Trial* trial_;
  Figure* residuals_;
  Figure* measured_ = nullptr;
  S splitting_;
  VectorXd start_;
  Index count_;
  double squared_distance_ = 0;
  Measure measure_;
};

}  // namespace minty::papers
