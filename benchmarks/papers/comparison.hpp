// Several policies on one splitting, from one start, drawn into the figures of an experiment.
#pragma once

#include <functional>
#include <minty/minty.hpp>

#include "experiment.hpp"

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
  using Measure = std::function<double(const VectorXd& x, const VectorXd& second)>;

  /// Adds a figure of squared residuals. `squared_distance` is from the start to a fixed point.
  Comparison(Experiment& experiment, const std::string& name, const std::string& title, S splitting,
             VectorXd start, double squared_distance, Index count)
      : experiment_(&experiment),
        splitting_(std::move(splitting)),
        start_(std::move(start)),
        squared_distance_(squared_distance),
        count_(count),
        figure_(experiment.figures.size()) {
    experiment.figures.push_back({name, title, "squared residual"});
  }

  /// Adds a second figure. `second` is z where the splitting has one, and otherwise the multipliers.
  void also_measure(const std::string& name, const std::string& title, const std::string& y_label,
                    Measure measure) {
    experiment_->figures.push_back({name, title, y_label});
    measure_ = std::move(measure);
  }

  /// Without restarts, a policy that has a bound is checked against it, and the bound is drawn.
  template <class P>
  void add(const std::string& label, const P& policy, Index restart_every = 0, bool draw_bound = true) {
    Curve residuals{label, {}};
    Curve measured{label, {}};
    const Restarted restarted{policy, Every{restart_every > 0 ? restart_every : count_}};
    for (const auto& step : iterate(splitting_, restarted, start_, {.inner = {Criterion::absolute, 1e-9}})) {
      double square = step.residual() * step.residual();
      if (policy_traits_of<P>.bounds_least_residual && !residuals.y.empty())
        square = std::min(square, residuals.y.back());
      residuals.y.push_back(square);
      if (measure_)
        measured.y.push_back(
            measure_(step.x(), step.z().size() > 0 ? VectorXd(step.z()) : VectorXd(step.dual())));
      if (step.count() == count_) break;
    }
    experiment_->figures[figure_].curves.push_back(residuals);
    if (measure_) experiment_->figures[figure_ + 1].curves.push_back(measured);
    if constexpr (requires { policy.bound(1); }) {
      if (restart_every > 0 || bound(policy, 1) == infinity) return;
      Curve limit{.label = "bound: " + label, .y = {}, .is_bound = true};
      for (Index n = 1; n <= count_; ++n) limit.y.push_back(bound(policy, n) * squared_distance_);
      experiment_->check(residuals, limit);
      if (draw_bound) experiment_->figures[figure_].curves.push_back(limit);
    }
  }

 private:
  Experiment* experiment_;
  S splitting_;
  VectorXd start_;
  double squared_distance_;
  Index count_;
  std::size_t figure_;
  Measure measure_;
};

/// For a splitting in the Euclidean norm, with the distance from a reference solve.
template <class S>
Comparison<S> compare(Experiment& experiment, const std::string& name, const std::string& title,
                      const S& splitting, const VectorXd& start, Index count) {
  return {experiment, name,  title,
          splitting,  start, (reference(splitting, start).state - start).squaredNorm(),
          count};
}

/// The projection onto {x : Ax = b}, for an A of full row rank.
inline auto onto_solutions(const MatrixXd& a, const VectorXd& b) {
  const MatrixXd inverse = a.transpose() * (a * a.transpose()).inverse();
  return make_resolvent(
      [=](const VectorXd& x, double /*step*/, VectorXd& out) { out = x - inverse * (a * x - b); });
}

/// ADMM on Kim's (63): five noisy measurements of a signal with three jumps.
inline auto tv_least_squares() {
  const MatrixXd h = gaussian(5, 100, 51);
  const VectorXd levels = gaussian(4, 52);
  const VectorXd truth = VectorXd::NullaryExpr(100, [&](Index i) { return levels[i / 25]; });
  return admm(prox::LeastSquares{h, h * truth + 0.1 * gaussian(5, 53)}, differences(100), prox::L1{3.0},
              0.05);
}

}  // namespace minty::papers
