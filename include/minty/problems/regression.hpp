// The lasso, the elastic net and sparse logistic regression: min h(Xw + intercept) + l1·‖w‖₁ + (l2/2)‖w‖².
// Each is the inexact proximal point method with a growing step, over semismooth Newton steps.
#pragma once

#include <minty/policies/proximal_point.hpp>
#include <minty/problems/condensed_samples.hpp>
#include <minty/problems/regression_objective.hpp>
#include <minty/problems/regression_resolvent.hpp>
#include <minty/problems/regularisation_path.hpp>
#include <minty/splittings/inclusion.hpp>
#include <minty/splittings/with_steps.hpp>

namespace minty {
namespace detail {

template <class Loss>
class Regression : public RegressionObjective<Loss> {
  using V = Eigen::VectorXd;

 public:
  /// One row of `features` for each sample, dense or sparse.
  Regression(const Stored auto& features, V targets, const RegressionTerms& terms)
      : RegressionObjective<Loss>(features, std::move(targets), terms), w_(V::Zero(this->x_.cols())) {}

  static ProximalPoint default_policy() { return {}; }

  template <Policy P>
  RegressionResult solve(const P& policy, const Options& options, auto& observer) {
    validate(options);
    const Stopwatch watch;
    Summary summary;
    const auto run_on = [&](const DesignMatrix& x, const Loss& loss) {
      Options left = options;
      left.max_iterations -= summary.iterations;
      if (options.time_limit) left.time_limit = std::max(*options.time_limit - watch.seconds(), 0.0);
      const Summary before = std::exchange(summary, run(x, loss, policy, left, observer));
      summary.iterations += before.iterations;
      summary.inner_iterations += before.inner_iterations;
    };
    if (const CondensedSamples* few = condensed()) {
      if constexpr (Loss::quadratic) run_on(few->features, few->loss);
      // XᵀX has lost digits, so the point is judged again on the samples themselves, and improved there if
      // need be.
      measure(this->x_, this->loss_,
              RegressionResolvent<Loss>(this->x_, this->loss_, this->l1_, this->l2_, w_), w_);
      const bool ended_itself = summary.status == Status::converged || summary.status == Status::stalled;
      if (ended_itself && measured_.gap > options.tolerance.value_or(1e-6)) {
        summary.status = Status::iteration_limit;
        if (summary.iterations < options.max_iterations) run_on(this->x_, this->loss_);
      }
    } else {
      run_on(this->x_, this->loss_);
    }
    summary.seconds = watch.seconds();
    RegressionResult result = this->result_of(summary, measured_, w_);
    if (result.status == Status::non_finite) w_.setZero();
    return result;
  }

 private:
  const CondensedSamples* condensed() {
    if constexpr (Loss::quadratic) {
      if (!condensed_ && CondensedSamples::pays(this->x_))
        condensed_ = CondensedSamples::of(this->x_, this->loss_);
    }
    return condensed_ ? &*condensed_ : nullptr;
  }

  void measure(const DesignMatrix& x, const Loss& loss, const RegressionResolvent<Loss>& at, const V& w) {
    measured_ = RegressionObjective<Loss>::measure(x, loss, w, at.fitted(), at.slope(), at.pull());
  }

  Summary run(const DesignMatrix& x, const Loss& loss, const auto& policy, Options options, auto& observer) {
    const double tolerance = std::exchange(options.tolerance, 0).value_or(1e-6);
    RegressionResolvent<Loss> resolvent(x, loss, this->l1_, this->l2_, w_);
    // The columns have length 1, so a step of 1/L is short. Far beyond 1e7 it costs the prox its digits.
    const auto steps = [](Index k) {
      return std::min(std::pow(4, static_cast<double>(k)), 1e7) / Loss::lipschitz;
    };
    auto ended = minty::solve(with_steps(inclusion(std::ref(resolvent)), steps), policy, w_, options,
                              [&](const auto& step) -> Verdict {
                                measure(x, loss, resolvent, step.x());
                                return this->judge(step, measured_, resolvent.fitted(), tolerance, observer);
                              });
    w_ = std::move(ended.x);
    return ended;
  }

  V w_;  // For the scaled columns.
  DualityGap measured_;
  std::optional<CondensedSamples> condensed_;
};

}  // namespace detail

/// h = ½‖· − targets‖². With l1 alone this is the lasso, and with both the elastic net.
struct LinearRegression : detail::Regression<detail::SquaredLoss> {
  using Regression::Regression;
};

/// h = Σ log(1 + exp(−label_i · ...)), for labels ±1. The status is `unbounded` where the classes are
/// separated at no cost, so that the weights would grow without end.
struct LogisticRegression : detail::Regression<detail::LogisticLoss> {
  using Regression::Regression;
};

}  // namespace minty
