// The driver loop.
#pragma once

#include <minty/core/detail/call_checks.hpp>
#include <minty/core/detail/iteration.hpp>
#include <minty/core/detail/outcome.hpp>
#include <minty/core/detail/stopping_test.hpp>

namespace minty {
namespace detail {

struct NoObserver {
  void operator()(const auto& /*step*/) const {}
};

/// Shows a step to an observer, which returns nothing, whether to go on, or a verdict.
template <class Observer, class Step>
Verdict consult(Observer& observer, const Step& step) {
  using Reply = decltype(observer(step));
  if constexpr (std::is_void_v<Reply>) {
    observer(step);
    return std::nullopt;
  } else if constexpr (std::same_as<Reply, Verdict>) {
    return observer(step);
  } else {
    static_assert(std::same_as<Reply, bool>, "minty: an observer returns void, bool or minty::Verdict");
    return observer(step) ? Verdict() : Status::stopped;
  }
}

/// Why the run ends at this step, if it does.
template <class Step, class Observer>
Verdict verdict_on(const Step& step, bool passed, Observer& observer) {
  if (const Verdict fault = step.fault()) return fault;
  Verdict verdict = consult(observer, step);
  if (passed) verdict = Status::converged;
  if (verdict == Status::converged && !(all_finite(step.x()) && all_finite(step.dual())))
    return Status::non_finite;
  if (verdict) return verdict;
  if (step.stalled()) return Status::stalled;
  if (step.count() >= step.options().max_iterations) return Status::iteration_limit;
  return step.out_of_time() ? Verdict(Status::time_limit) : std::nullopt;
}

/// Runs an iteration to its end.
template <class It, class Observer>
Summary drive(It& iteration, Observer&& observer) {
  const Options& options = iteration.options();
  constexpr bool observer_judges = std::same_as<decltype(observer(std::as_const(iteration))), Verdict>;
  StoppingTest<typename It::Scalar> test(options);
  Verdict verdict;
  while (!verdict) {
    iteration.advance(options.max_iterations - iteration.count());
    bool passed = false;
    if constexpr (!observer_judges) passed = !iteration.fault() && test.passes(iteration);
    iteration.team().guard([&] { verdict = verdict_on(iteration, passed, observer); });
    verdict = iteration.team().agree(verdict);
  }
  return iteration.summary(*verdict);
}

}  // namespace detail

/// Iterates from `start` until the residual is small. The splitting keeps its factorisations and retuned
/// steps for the next solve, unless it is const: then a copy of it runs.
template <Splitting S, Policy P, class Start, class Observer = detail::NoObserver>
auto solve(S&& splitting, const P& policy, const Eigen::MatrixBase<Start>& start, const Options& options = {},
           Observer&& observer = {}) {
  auto& target = detail::held(splitting);
  using Plain = detail::Held<S>;
  if constexpr (!(detail::check_order<Observer>() && detail::check_run<Plain, P, Start>())) {
    return;
  } else if constexpr (std::is_const_v<std::remove_reference_t<decltype(target)>>) {
    return minty::solve(Plain(target), policy, start, options, observer);
  } else if constexpr (detail::StartGivesForm<Plain, Start>) {
    return minty::solve(detail::lent_for(&target, start.derived()), policy, start, options, observer);
  } else {
    auto forms = detail::forms_for(target, start.derived());
    auto state = detail::first_state(target, start.derived());
    detail::Iteration<Plain, P, decltype(state), decltype(forms)> iteration(target, policy, std::move(state),
                                                                            options, forms);
    return detail::outcome_of<detail::StateIsPoint<Plain>>(iteration, detail::drive(iteration, observer));
  }
}

/// The same, from the splitting's own start: zero, for those built in.
template <Splitting S, Policy P, class Observer = detail::NoObserver>
auto solve(S&& splitting, const P& policy, const Options& options = {}, Observer&& observer = {}) {
  if constexpr (detail::check_order<Observer>()) {
    if constexpr (detail::check_own_start<detail::Held<S>>())
      return minty::solve(splitting, policy, std::as_const(detail::held(splitting)).initial_state(), options,
                          observer);
  }
}

// Mistaken calls, which are refused with their cause.
detail::Refused solve(detail::NoSplitting, const Options& = {}, detail::AnyArgument = {});
detail::Refused solve(detail::NoSplitting, detail::AnyArgument, const Options& = {},
                      detail::AnyArgument = {});
detail::Refused solve(detail::NoSplitting, detail::AnyArgument, detail::AnyArgument, const Options& = {},
                      detail::AnyArgument = {});
detail::Refused solve(detail::AnySplitting, const Options&, detail::OutOfOrder, detail::AnyArgument = {},
                      detail::AnyArgument = {});
detail::Refused solve(detail::AnySplitting, detail::AnyStart, detail::OutOfOrder, const Options& = {},
                      detail::AnyArgument = {});

}  // namespace minty
