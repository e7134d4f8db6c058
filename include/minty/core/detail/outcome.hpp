// The result of a run that has ended.
#pragma once

#include <minty/core/detail/formed_run.hpp>
#include <minty/core/result.hpp>

namespace minty::detail {

template <class Base, class Tuple>
struct WithMultipliers : Base {
  Tuple multipliers;  ///< One for each term, in the form of its argument.
};

template <class Base>
struct WithGap : Base {
  double objective;
  double gap;  ///< The objective is at most this far above its optimum.
};

/// It takes the state from the run. One that is a point is shown as x is.
template <bool StateIsPoint, class It>
auto plain_outcome(It& run, const Summary& summary) {
  using X = Kept<decltype(run.x())>;
  using Dual = Kept<decltype(run.dual())>;
  using Second = Kept<decltype(run.z())>;
  if constexpr (StateIsPoint && !decltype(run.forms().x)::is_flat) {
    return Result<X, X, Dual, Second>{summary, run.x(), run.dual(), run.z(), run.forms().x.view(run.state())};
  } else {
    return Result<typename It::State, X, Dual, Second>{summary, run.x(), run.dual(), run.z(),
                                                       std::move(run.mutable_state())};
  }
}

template <bool StateIsPoint, class It>
auto outcome_with_terms(It& run, const Summary& summary) {
  if constexpr (requires { run.multipliers(); }) {
    auto kept = std::apply([](const auto&... view) { return std::tuple(Kept<decltype(view)>(view)...); },
                           run.multipliers());
    auto plain = plain_outcome<StateIsPoint>(run, summary);
    return WithMultipliers<decltype(plain), decltype(kept)>{std::move(plain), std::move(kept)};
  } else {
    return plain_outcome<StateIsPoint>(run, summary);
  }
}

template <bool StateIsPoint, class It>
auto outcome_of(It& run, const Summary& summary) {
  if constexpr (requires { run.gap(); }) {
    const double objective = run.objective();
    const double gap = run.gap();
    auto rest = outcome_with_terms<StateIsPoint>(run, summary);
    return WithGap<decltype(rest)>{std::move(rest), objective, gap};
  } else {
    return outcome_with_terms<StateIsPoint>(run, summary);
  }
}

}  // namespace minty::detail
