// A schedule for the step c_k of a resolvent.
#pragma once

#include <minty/core/abilities.hpp>
#include <minty/core/concepts.hpp>
#include <minty/core/detail/error.hpp>

namespace minty {
namespace detail {

template <class Map, class Schedule>
struct ScheduledMap : Map {
  Schedule* schedule;

  void begin_evaluation(Index k) {
    const auto given = static_cast<double>((*schedule)(k));
    require(is_finite(given) && given > 0, "the schedule gives the step ", given, " at k = ", k,
            ", but must give a finite one > 0");
    this->set_step(given);
  }
};

template <Splitting S, class Schedule>
struct Scheduled : S {
  static constexpr Traits traits = with_trait(traits_of<S>, &Traits::time_varying, true);

  Schedule schedule;

  template <class State>
  auto bind(const State& start, const Context& context) {
    using Map = decltype(S::bind(start, context));
    static_assert(
        TakesStep<Map>,
        "minty: with_steps needs a splitting whose fixed points do not depend on its step: inclusion, alm, "
        "inequality_alm or frb_resolvent");
    return ScheduledMap<Map, Schedule>{S::bind(start, context), &schedule};
  }
};

}  // namespace detail

/// Evaluation k + 1 of each solve uses the step, or the penalty, `schedule(k)`. Restarts do not reset k.
template <Splitting S, std::invocable<Index> Schedule>
auto with_steps(S splitting, Schedule schedule) {
  return detail::Scheduled<S, Schedule>{std::move(splitting), std::move(schedule)};
}

}  // namespace minty
