// Anderson acceleration: y_{k+1} = T y_k − Σ γ_i ΔT_i, where γ fits the changes Δg_i of the moves g = Ty − y
// to the latest move.
#pragma once

#include <minty/core/bound.hpp>
#include <minty/policies/detail/extrapolation.hpp>

namespace minty {
namespace detail {

template <class State, class Team>
class AndersonRun {
  using Scalar = typename State::Scalar;

 public:
  AndersonRun(Index size, Index memory, const Team& team) : extrapolation_(size, memory, team) {}

  /// Steps that minty chose may be in any units, so the fit is then in their norm.
  void adapt_to(const auto& map) {
    if (map.chose_steps()) extrapolation_.measure_as(map);
  }

  /// Whether the safeguard drops this evaluation, which is then no point to restart from.
  bool rejects(const State& y, const State& image) const { return extrapolation_.rejects(y, image); }
  void restart(const State& /*y*/) { extrapolation_.forget(); }
  double steps_leapt() const { return extrapolation_.moves_leapt(); }

  void advance(Index k, State& y, const State& image) {
    extrapolation_.step(y, image, y, [&](Scalar move) {
      if (k == 0) first_move_ = move;
      return static_cast<Scalar>(budget_scale * std::pow(static_cast<double>(k + 1), -budget_decay)) *
             first_move_;
    });
  }

 private:
  /// Correction k is at most scale·(k + 1)^−decay first moves. A decay above 1 makes their sum finite, and
  /// the large scale keeps that from binding early.
  static constexpr double budget_scale = 1e6;
  static constexpr double budget_decay = 1.1;

  Scalar first_move_ = 0;
  Extrapolation<State, Team> extrapolation_;
};

}  // namespace detail

struct Anderson {
  /// Earlier steps that are combined. Each costs two vectors.
  Index memory = 10;

  void validate() const { detail::require(memory >= 1, "Anderson.memory is ", memory, ", but must be >= 1"); }

  template <class State, class Team>
  detail::AndersonRun<State, Team> start(const State& y, const Team& team) const {
    return {y.size(), std::clamp<Index>(team.sum(y.size()), 1, memory), team};
  }

  bool operator==(const Anderson&) const = default;
};

}  // namespace minty
