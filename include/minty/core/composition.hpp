// Joins a splitting and a policy for one run, and fills in what either leaves out.
#pragma once

#include <minty/core/blocks.hpp>
#include <minty/core/bound.hpp>
#include <minty/core/detail/outputs.hpp>
#include <minty/core/team.hpp>

namespace minty::detail {

template <class Run>
concept Restarts = requires(Run& run, const Epoch& epoch) { run.should_restart(epoch); };

/// Refuses a composition with no theory behind it.
template <class S, class P>
void require_compatible(const P& policy) {
  static_assert(traits_of<S>.firmly_nonexpansive || policy_traits_of<P>.plain,
                "minty: frb and its variants are not firmly nonexpansive, so they take only ProximalPoint. "
                "To use another policy, build the splitting with frb_resolvent(A, B, step)");
  static_assert(!policy_traits_of<P>.needs_convex_function || traits_of<S>.subdifferential,
                "minty: this policy needs T to be the prox of a convex function, such as inclusion(f) or "
                "alm. To run it with no guarantee, wrap the splitting in minty::assume_convex");
  validate_parameters(policy);
  if constexpr (!traits_of<S>.firmly_nonexpansive && requires { policy.relaxation; }) {
    require_range("ProximalPoint.relaxation", policy.relaxation, policy.relaxation == 1,
                  "1 with frb and its variants; frb_resolvent takes any");
  }
}

/// The map T of one run: what `bind` returns, or the splitting itself.
template <class S, class State>
decltype(auto) bind(S& splitting, const State& start, const Context& context) {
  if constexpr (requires { typename S::is_splitting; }) {
    return splitting.bind(start, context);
  } else {
    check_output<ApplyCopies<S>>();
    if constexpr (requires { splitting.size(); }) require_size("the start", start.size(), splitting.size());
    return (splitting);
  }
}

/// The policy's state in one run: what `start` returns, or a copy of the policy.
template <class P, class State, class Team>
auto start_run(const P& policy, const State& start, [[maybe_unused]] const Team& team) {
  if constexpr (requires { policy.start(start, team); }) {
    return policy.start(start, team);
  } else if constexpr (requires { policy.start(start); }) {
    return policy.start(start);
  } else {
    return policy;
  }
}

/// The sink that turns (y_k, T y_k) into y_{k+1}, in place.
template <class Run, class Scalar>
auto policy_sink(Run& run, Index k, Scalar* query) {
  return [query, next = run.update(k)](auto at, const auto& y, const auto& image) {
    at.store(query, next(at, y, image));
  };
}

template <class Run, class State>
void advance_query(Run& run, Index k, const Pass<State>& pass, State& query, const State& image) {
  if constexpr (UpdatesBlocks<Run>) {
    pass.each([sink = policy_sink(run, k, query.data()), y = query.data(), values = image.data()](auto at) {
      sink(at, at(y), at(values));
    });
  } else {
    run.advance(k, query, image);
  }
}

template <class Map, class State>
decltype(auto) solution_of(const Map& map, const State& image) {
  if constexpr (requires { map.solution(image); }) {
    return map.solution(image);
  } else {
    return (image);
  }
}

template <class Map, class State>
decltype(auto) dual_of(const Map& map, const State& image) {
  if constexpr (requires { map.dual(image); }) {
    return map.dual(image);
  } else {
    return Vector<typename State::Scalar>();
  }
}

template <class Map, class State>
decltype(auto) z_of(const Map& map, const State& image) {
  if constexpr (requires { map.z(image); }) {
    return map.z(image);
  } else {
    return Vector<typename State::Scalar>();
  }
}

/// In the splitting's norm.
template <class Map, class State>
auto squared_distance_of(Map& map, const Pass<State>& pass, const auto& team, const State& a,
                         const State& b) {
  if constexpr (requires { map.squared_distance(a, b); }) {
    return static_cast<typename State::Scalar>(map.squared_distance(a, b));
  } else {
    return team.sum(pass.squared_distance(a.data(), b.data()));
  }
}

/// Evaluations between checks, `count` evaluations into a run. A check costs about three evaluations, and
/// the stop comes half an interval late; √(6·count) makes the sum of the two least.
template <class Map>
Index default_check_interval(const Map& map, Index count) {
  if constexpr (requires { map.check_interval(count); }) {
    return map.check_interval(count);
  } else {
    return std::clamp<Index>(static_cast<Index>(std::sqrt(6 * static_cast<double>(count))), 10, 400);
  }
}

}  // namespace minty::detail
