// Begins a policy again, from the latest Ty, whenever a rule says so.
#pragma once

#include <minty/core/bound.hpp>
#include <minty/core/detail/fallbacks.hpp>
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

  void restart(const auto& y) { restart_run<Run>(*this, y); }

  Index check_within(Index count) const {
    return std::min(check_within_of(rule, count), check_within_of<Run>(*this, count));
  }
};

/// What `Restarted{}` is deduced to hold. It is a policy, so that its sentence is the only error.
template <class Nothing>
struct MissingPolicy {
  MissingPolicy() {
    static_assert(!std::is_void_v<Nothing>,
                  "minty: Restarted needs the policy that it restarts, as in Restarted{Kim{}}");
  }

  static void advance(Index /*k*/, auto& /*y*/, const auto& /*image*/) {}
};

}  // namespace detail

template <Policy P, RestartRule Rule = Adaptive>
struct Restarted {
  P policy = {};
  Rule rule = {};

  static constexpr PolicyTraits traits{.needs_convex_function = policy_traits_of<P>.needs_convex_function,
                                       .takes_gradient_steps = policy_traits_of<P>.takes_gradient_steps};

  bool operator==(const Restarted&) const = default;

  void validate() const {
    detail::validate_parameters(policy);
    detail::validate_parameters(rule);
  }

  void validate_for_extragradient() const
    requires detail::DrivesExtragradient<P>
  {
    policy.validate_for_extragradient();
  }

  template <class State, class Team>
  auto start(const State& y, const Team& team) const
      -> detail::RestartedRun<decltype(detail::start_run(std::declval<const P&>(), y, team)), Rule> {
    return {detail::start_run(policy, y, team), rule};
  }
};

template <class Nothing = void>
Restarted() -> Restarted<detail::MissingPolicy<Nothing>>;
template <class P>
Restarted(P) -> Restarted<P>;
template <class P, class Rule>
Restarted(P, Rule) -> Restarted<P, Rule>;

}  // namespace minty
