// Begins a policy again, from the latest Ty, whenever a rule says so.
#pragma once

#include <minty/core/composition.hpp>
#include <minty/policies/adaptive.hpp>

namespace minty {

/// `due(epoch)` is asked at each checked evaluation. A rule that needs a certain evaluation checked also has
/// `check_within(count)`: the most evaluations, `count` into an epoch, up to the next check.
template <class R>
concept RestartRule = requires(const R& rule, const Epoch& epoch) {
  { rule.due(epoch) } -> std::convertible_to<bool>;
};

namespace detail {

template <class Run, class Rule>
struct RestartedRun : Run {
  Rule rule;

  bool should_restart(const Epoch& epoch) const { return rule.due(epoch); }

  void restart(const auto& y) {
    if constexpr (requires(Run& run) { run.restart(y); }) Run::restart(y);
  }

  Index check_within(Index count) const {
    Index most = std::numeric_limits<Index>::max();
    if constexpr (requires { rule.check_within(count); }) most = rule.check_within(count);
    if constexpr (requires(const Run& run) { run.check_within(count); }) {
      most = std::min(most, Run::check_within(count));
    }
    return most;
  }
};

}  // namespace detail

template <Policy P, RestartRule Rule = Adaptive>
struct Restarted {
  P policy = {};
  Rule rule = {};

  static constexpr PolicyTraits traits{.needs_convex_function = policy_traits_of<P>.needs_convex_function};

  bool operator==(const Restarted&) const = default;

  void validate() const {
    detail::validate_parameters(policy);
    detail::validate_parameters(rule);
  }

  template <class State, class Team>
  auto start(const State& y, const Team& team) const
      -> detail::RestartedRun<decltype(detail::start_run(std::declval<const P&>(), y, team)), Rule> {
    return {detail::start_run(policy, y, team), rule};
  }
};

template <class P>
Restarted(P) -> Restarted<P>;
template <class P, class Rule>
Restarted(P, Rule) -> Restarted<P, Rule>;

}  // namespace minty
