// The default policy. Each epoch is one of two kinds, chosen from what the one before has shown.
// - Where T damps, it takes relaxed steps, and every few of them Anderson's step for their composition.
// - Where T rotates, it takes Kim's anchored steps.
// docs/methods.md has the rules, and why it converges.
#pragma once

#include <minty/policies/detail/automatic_run.hpp>

namespace minty {

struct Automatic {
  /// The most that Anderson's window may take. Below six vectors it is left out.
  Index max_bytes = Index{256} << 20U;

  void validate() const {
    detail::require(max_bytes >= 0, "Automatic.max_bytes is ", max_bytes, ", but must be >= 0");
  }
  static void validate_for_extragradient() {}

  template <class State, class Team>
  detail::AutomaticRun<State, Team> start(const State& y, const Team& team) const {
    return {y, max_bytes, team};
  }

  bool operator==(const Automatic&) const = default;
};

}  // namespace minty
