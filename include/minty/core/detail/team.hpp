// The processes that share one state. Every sum over a state, and every decision, goes through its team, so
// the same driver runs alone and on the ranks of mpi/.
#pragma once

#include <minty/core/detail/ownership.hpp>
#include <minty/core/inexact.hpp>
#include <minty/core/status.hpp>

namespace minty::detail {

/// The team of one. Every member of a larger team must make the same calls, but for `guard`.
struct Alone {
  static constexpr int size() { return 1; }

  /// Over the team: of a number or a small array, and of a vector in place.
  static auto sum(auto value) { return value; }
  static void add_up(auto& /*vector*/) {}

  /// Runs work of one member. If it throws, the whole team throws at its next sum.
  static void guard(const auto& work) { work(); }

  /// The same, but the team throws at once.
  static decltype(auto) together(const auto& work) { return work(); }

  /// The certificate of an evaluation in which each member calls `solve` with its share of the tolerance.
  static Certificate certify(double tolerance, const auto& solve) { return solve(tolerance); }

  static Verdict agree(Verdict own) { return own; }
  static void require_same(std::string_view /*name*/, Number auto... /*values*/) {}
};

template <class Part>
auto team_of([[maybe_unused]] const Part& part) {
  if constexpr (requires { held(part).sharing_team(); }) {
    return held(part).sharing_team();
  } else {
    return Alone{};
  }
}

template <class Part>
using TeamOf = decltype(team_of(std::declval<const Part&>()));

}  // namespace minty::detail
