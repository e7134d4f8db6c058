// `solve` for ready problems, which pick their own splitting and stop in their own terms.
#pragma once

#include <minty/core/solve.hpp>

namespace minty {

/// It has `default_policy()`, and `solve(policy, options, observer)`.
template <class T>
concept Problem = requires { std::remove_cvref_t<T>::default_policy(); };

template <Problem T, Policy P, class Observer = detail::NoObserver>
decltype(auto) solve(T&& problem, const P& policy, const Options& options = {}, Observer&& observer = {}) {
  if constexpr (!detail::check_order<Observer>()) {
    return;
  } else if constexpr (std::is_lvalue_reference_v<T>) {
    // A problem that keeps its result lends it, unless it is about to go.
    return problem.solve(policy, options, observer);
  } else {
    return std::remove_cvref_t<decltype(problem.solve(policy, options, observer))>(
        problem.solve(policy, options, observer));
  }
}

template <Problem T, class Observer = detail::NoObserver>
decltype(auto) solve(T&& problem, const Options& options = {}, Observer&& observer = {}) {
  const auto policy = problem.default_policy();
  return minty::solve(std::forward<T>(problem), policy, options, observer);
}

namespace detail {

/// What the observer of a ready problem sees. Each problem adds its own measures.
template <class Step>
class ProblemStep {
 public:
  explicit ProblemStep(const Step& step) : step_(&step) {}

  Index count() const { return step_->count(); }
  double residual() const { return step_->residual(); }
  double seconds() const { return step_->seconds(); }

 private:
  const Step* step_;
};

/// An objective, and its distance from a lower bound, relative to that bound.
struct DualityGap {
  double objective = 0;
  double gap = infinity;
};

template <class Step>
class GapStep : public ProblemStep<Step> {
 public:
  GapStep(const Step& step, const DualityGap& measured) : ProblemStep<Step>(step), measured_(measured) {}

  double objective() const { return measured_.objective; }
  double gap() const { return measured_.gap; }

 private:
  DualityGap measured_;
};

/// The verdict of a problem that stops on its duality gap, after the user's observer has seen the step.
template <class Step>
Verdict judge_gap(const Step& step, const DualityGap& measured, double tolerance, auto& observer) {
  if (!is_finite(measured.objective)) return Status::non_finite;
  const Verdict verdict = consult(observer, GapStep<Step>(step, measured));
  return measured.gap <= tolerance ? Status::converged : verdict;
}

}  // namespace detail
}  // namespace minty
