// The first step, where no operator hints at one. A step that is far too short, or far too long, makes one
// part of the data negligible, and then a short run's residual is a power of the step. The step that suits
// the data is at the bend between the two powers, in whatever units they come.
#pragma once

#include <array>
#include <minty/core/detail/fallbacks.hpp>
#include <minty/splittings/detail/tuned_step.hpp>

namespace minty::detail {

/// Logarithms of two lengths of a short run, each left out where it is lost in rounding.
struct TrialRun {
  std::optional<double> last_move;
  std::optional<double> whole_move;
};

using TrialLength = std::optional<double> TrialRun::*;

/// Trial runs on a grid of steps around a centre, each made when it is first needed.
template <std::invocable<double> Run>
class StepGrid {
 public:
  StepGrid(Run run, double centre, double spacing)
      : run_(std::move(run)), centre_(centre), spacing_(spacing) {}

  /// The centre of the bends of one length on a log-log plot. For a sharp bend that is exact on any grid.
  /// Past the `nearest` places, each side ends where the plot is straight again.
  [[gnu::cold]] std::optional<double> bend_of(TrialLength length, int nearest = 0, int furthest = reach) {
    double total = 0;
    double moment = 0;
    std::array<bool, 2> passed{};
    for (int distance = 0; distance < furthest; ++distance) {
      for (const std::size_t side : {0U, 1U}) {
        if (passed[side] || (distance == 0 && side == 1)) continue;
        const int place = side == 0 ? distance : -distance;
        const double bend = bend_at(place, length);
        total += bend;
        moment += bend * place;
        passed[side] = distance >= nearest && total >= least_bend && bend < total / 10;
      }
    }
    return total >= least_bend ? std::optional(centre_ * std::pow(spacing_, moment / total)) : std::nullopt;
  }

  [[gnu::cold]] const TrialRun& at(int place) {
    auto& trial = *std::next(trials_.begin(), place + reach);
    if (!trial) trial = run_(centre_ * std::pow(spacing_, place));
    return *trial;
  }

 private:
  static constexpr int reach = 17;
  /// A smaller change of the power may be noise.
  static constexpr double least_bend = 0.02;

  double bend_at(int place, TrialLength length) {
    const auto left = at(place - 1).*length;
    const auto middle = at(place).*length;
    const auto right = at(place + 1).*length;
    return left && middle && right ? std::abs(*left - 2 * *middle + *right) / std::log(spacing_) : 0;
  }

  Run run_;
  double centre_;
  double spacing_;
  std::array<std::optional<TrialRun>, 2 * reach + 1> trials_{};
};

/// On a coarse grid, and then on fine ones until it settles. The last move is blind to a huge entry that
/// settles at once; the whole move serves where a run ends within its three steps.
/// The rounding of an operator's own data makes a bend too, which shows in that a far shorter step moves
/// nothing.
[[gnu::cold]] std::optional<double> find_bend(const std::invocable<double> auto& run, double spacing) {
  constexpr int fine_places = 3;
  constexpr int most_fine_passes = 3;
  constexpr double settled = 1.25;
  StepGrid coarse(run, 1, spacing);
  std::optional<double> doubtful;
  for (const TrialLength length : {&TrialRun::last_move, &TrialRun::whole_move}) {
    std::optional<double> bend = coarse.bend_of(length);
    if (!bend) continue;
    for (int pass = 0; pass < most_fine_passes; ++pass) {
      const double centre = *bend;
      bend = StepGrid(run, centre, std::sqrt(spacing))
                 .bend_of(length, fine_places, 2 * fine_places)
                 .value_or(centre);
      if (std::max(*bend / centre, centre / *bend) < settled) break;
    }
    if (run(*bend / (spacing * spacing)).whole_move) return bend;
    if (!doubtful) doubtful = bend;
  }
  return doubtful;
}

/// Three plain evaluations of a new map. An inner solver takes one step for each.
template <class State, class Team>
[[gnu::cold]] TrialRun run_trial(const auto& bind, const State& start, const Team& team) {
  using Map = decltype(bind());
  FullMap<Map, State, Team> map(bind, team, start.size(), 1);
  State query = start;
  State image = start;
  for (int k = 0; k < 3; ++k) {
    query = image;
    team.guard([&] {
      if constexpr (TakesTolerance<Map, State>) {
        map.apply(query, image, infinity);
      } else {
        map.apply(query, image);
      }
    });
  }
  const double last = map.distance(query, image);
  const double whole = map.distance(start, image);
  const double noise = 1000 * epsilon<typename State::Scalar> * map.distance(query.setZero(), image);
  const auto logarithm = [&](double length) {
    return is_finite(length) && length > noise ? std::optional(std::log(length)) : std::nullopt;
  };
  return {logarithm(last), logarithm(whole)};
}

/// Settles a step that is only a guess, at `factor` times the bend. `bind()` gives a map with the step as it
/// then stands. The trials begin at zero, so that the step does not depend on the start, unless zero is a
/// solution.
template <class State, class Team = Alone>
void search_step(TunedStep& step, const State& start, const auto& bind, double factor = 1,
                 const Team& team = {}) {
  if (!step.is_guess()) return;
  State origin = zeros<State>(start.size());
  const auto run = [&](double value) {
    step.try_out(value);
    return run_trial(bind, origin, team);
  };
  if (!run(1).whole_move) origin = start;
  const std::optional<double> bend = find_bend(run, std::pow(epsilon<typename State::Scalar>, -0.125));
  step.settle(bend ? factor * *bend : 1);
}

/// For a map of the user's own making, which may have its step built in.
template <class State>
void search_step_if_one_is_far(TunedStep& step, const State& start, const auto& bind) {
  constexpr double close = 3;
  if (!step.is_guess()) return;
  search_step(step, start, bind);
  if (step.value() <= close && step.value() * close >= 1) step.settle(1);
}

}  // namespace minty::detail
