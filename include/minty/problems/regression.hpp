// The lasso, the elastic net and sparse logistic regression: min h(Xw + intercept) + l1·‖w‖₁ + (l2/2)‖w‖².
// Each is the inexact proximal point method with a growing step, over semismooth Newton steps.
#pragma once

#include <minty/policies/proximal_point.hpp>
#include <minty/problems/condensed_samples.hpp>
#include <minty/problems/problem.hpp>
#include <minty/problems/regression_resolvent.hpp>
#include <minty/problems/regression_result.hpp>
#include <minty/splittings/inclusion.hpp>
#include <minty/splittings/with_steps.hpp>

namespace minty {

namespace detail {

/// `Options::tolerance` is on the gap; left out, it is 1e-6. Each solve starts where the one before ended.
template <class Loss>
class Regression {
  using V = Eigen::VectorXd;

 public:
  /// One row of `features` for each sample, dense or sparse.
  Regression(const Stored auto& features, V targets, const RegressionTerms& terms)
      : x_(held(features), terms.intercept),
        loss_{std::move(targets)},
        terms_(terms),
        w_(V::Zero(x_.cols())) {
    require(x_.rows() >= 1, "the features have 0 rows, but there must be a sample");
    require_size("the targets", loss_.targets.size(), x_.rows());
    loss_.validate();
    set_penalty(terms.l1, terms.l2);
  }

  static ProximalPoint default_policy() { return {}; }

  const RegressionTerms& terms() const { return terms_; }

  void set_penalty(double l1, double l2) {
    require_nonnegative("l1", l1);
    require_nonnegative("l2", l2);
    terms_.l1 = l1;
    terms_.l2 = l2;
    l1_ = l1 / x_.lengths().array();
    l2_ = l2 / x_.lengths().array().square();
    if (terms_.intercept) l1_[weights()] = l2_[weights()] = 0;
  }

  /// The least l1 at which every weight is zero.
  double largest_l1() const {
    const double mean = terms_.intercept ? loss_.targets.mean() : 0;
    V pull;
    x_.apply_adjoint((mean - loss_.targets.array()) / (Loss::quadratic ? 1 : 2), pull);
    return pull.cwiseProduct(x_.lengths()).head(weights()).template lpNorm<Eigen::Infinity>();
  }

  template <Policy P>
  RegressionResult solve(const P& policy, Options options, auto& observer) {
    validate(options);
    const auto started = std::chrono::steady_clock::now();
    RegressionResult result;
    const auto run_on = [&](const DesignMatrix& x, const Loss& loss) {
      run(x, loss, policy, options, observer, result);
    };
    bool done = false;
    if constexpr (Loss::quadratic) {
      if (CondensedSamples::pays(x_)) {
        if (!condensed_) condensed_ = CondensedSamples::of(x_, loss_);
        run_on(condensed_->features, condensed_->loss);
        // XᵀX has lost digits, so the point is judged again on the samples themselves, and improved there if
        // need be.
        const RegressionResolvent<Loss> at(x_, loss_, l1_, l2_, w_);
        const DualityGap measured = measure(x_, loss_, at, w_);
        result.objective = measured.objective;
        result.gap = measured.gap;
        done = (result.status != Status::converged && result.status != Status::stalled) ||
               result.gap <= options.tolerance.value_or(1e-6);
        if (!done && result.iterations == options.max_iterations)
          result.status = Status::iteration_limit, done = true;
        options.max_iterations -= result.iterations;
        if (options.time_limit) options.time_limit = std::max(*options.time_limit - result.seconds, 0.0);
      }
    }
    if (!done) run_on(x_, loss_);
    const V unscaled = w_.cwiseQuotient(x_.lengths());
    result.x = unscaled.head(weights());
    result.intercept = terms_.intercept ? unscaled[weights()] : 0;
    result.seconds = std::chrono::duration<double>(std::chrono::steady_clock::now() - started).count();
    if (result.status == Status::non_finite) w_.setZero();
    return result;
  }

 private:
  Index weights() const { return x_.cols() - (terms_.intercept ? 1 : 0); }
  bool has_penalty() const { return terms_.l1 > 0 || terms_.l2 > 0; }

  void run(const DesignMatrix& x, const Loss& loss, const auto& policy, Options options, auto& observer,
           RegressionResult& result) {
    const double tolerance = std::exchange(options.tolerance, 0).value_or(1e-6);
    RegressionResolvent<Loss> resolvent(x, loss, l1_, l2_, w_);
    // The columns have length 1, so a step of 1/L is short. Far beyond 1e7 it costs the prox its digits.
    const auto steps = [](Index k) {
      return std::min(std::pow(4, static_cast<double>(k)), 1e7) / Loss::lipschitz;
    };
    DualityGap measured;
    const auto ended =
        minty::solve(with_steps(inclusion(std::ref(resolvent)), steps), policy, w_, options,
                     [&](const auto& step) -> Verdict {
                       measured = measure(x, loss, resolvent, step.x());
                       const Verdict verdict = judge_gap(step, measured, tolerance, observer);
                       return has_no_minimiser(resolvent.fitted()) ? Status::unbounded : verdict;
                     });
    const Summary before = std::exchange(static_cast<Summary&>(result), ended);
    result.iterations += before.iterations;
    result.inner_iterations += before.inner_iterations;
    result.objective = measured.objective;
    result.gap = measured.gap;
    w_ = ended.x;
  }

  /// Where the part that has no penalty gets every label right, scaling it up lowers the logistic loss for
  /// ever.
  bool has_no_minimiser(const V& fitted) const {
    if (Loss::quadratic) return false;
    if (terms_.intercept && loss_.targets.minCoeff() == loss_.targets.maxCoeff()) return true;
    return !has_penalty() && (loss_.targets.array() * fitted.array() > 0).all();
  }

  DualityGap measure(const DesignMatrix& x, const Loss& loss, const RegressionResolvent<Loss>& at,
                     const V& w) const {
    const double objective = loss.value(at.fitted()) + l1_.dot(w.cwiseAbs()) + l2_.dot(w.cwiseAbs2()) / 2;
    // Where the fit is exact, the objective is the rounding of the targets.
    const double noise = Loss::quadratic ? 1e-28 * loss_.targets.squaredNorm() : 0;
    if (objective <= noise) return {objective, 0};
    if (!has_penalty()) {
      V gradient;
      LossPoint point;
      loss.evaluate(at.fitted(), point);
      x.apply_adjoint(point.slope, gradient);
      return {objective, gradient.norm() * std::max(w.norm(), std::sqrt(objective)) / objective};
    }
    const double lower = lower_bound(x, loss, at.slope(), at.pull());
    return {objective, lower > 0 ? std::max(objective - lower, 0.0) / lower : infinity};
  }

  /// The dual objective −h*(ξ) − penalty*(−Xᵀξ), once ξ has been made feasible.
  double lower_bound(const DesignMatrix& x, const Loss& loss, V slope, V pull) const {
    if (terms_.intercept) {
      if (Loss::quadratic) x.add_column(weights(), -pull[weights()], slope);
      if (!Loss::quadratic) LogisticLoss::balance(slope);
      x.apply_adjoint(slope, pull);
    }
    const Index n = weights();
    const Eigen::ArrayXd sizes = pull.head(n).array().abs();
    double bound = 0;
    if (terms_.l2 > 0)
      bound = -loss.conjugate(slope) -
              ((sizes - l1_.head(n).array()).max(0).square() / l2_.head(n).array()).sum() / 2;
    if (terms_.l1 > 0) {
      const double excess = (sizes / l1_.head(n).array()).matrix().template lpNorm<Eigen::Infinity>();
      bound = std::max(bound, -loss.conjugate(slope / std::max(excess, 1.0)));
    }
    return bound;
  }

  DesignMatrix x_;
  Loss loss_;
  RegressionTerms terms_;
  V w_, l1_, l2_;  // For the scaled columns.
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

/// Fits `count` values of l1, evenly spaced on a log scale from `largest_l1()` down to the problem's own,
/// each from the fit before. It ends early at a fit that does not converge. The limits are for each fit.
template <class Loss, Policy P = ProximalPoint>
std::vector<PathPoint> regularisation_path(detail::Regression<Loss>& problem, Index count,
                                           const Options& options = {}, const P& policy = {}) {
  const RegressionTerms terms = problem.terms();
  detail::require(count >= 1, "count is ", count, ", but must be >= 1");
  if (count > 1) detail::require_positive("the l1 at the end of a path", terms.l1);
  const double ratio = problem.largest_l1() / terms.l1;
  std::vector<PathPoint> path;
  for (Index left = ratio > 1 ? count - 1 : 0;
       left >= 0 && (path.empty() || path.back().fit.status == Status::converged); --left) {
    problem.set_penalty(
        left == 0 ? terms.l1
                  : terms.l1 * std::pow(ratio, static_cast<double>(left) / static_cast<double>(count - 1)),
        terms.l2);
    path.push_back({problem.terms().l1, solve(problem, policy, options)});
  }
  problem.set_penalty(terms.l1, terms.l2);
  return path;
}

}  // namespace minty
