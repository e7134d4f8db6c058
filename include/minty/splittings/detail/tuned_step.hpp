// A step that is kept if the user gave it, and otherwise estimated and retuned at restarts.
#pragma once

#include <algorithm>
#include <cmath>
#include <minty/core/detail/error.hpp>
#include <minty/core/detail/robust_norm.hpp>
#include <minty/core/detail/team.hpp>
#include <minty/operators/detail/parameters.hpp>
#include <optional>

namespace minty::detail {

/// The geometric mean of the operators' hints, averaged over the members of the team that have one; or 0.
double shared_step_hint(const auto& team, const auto&... operators) {
  double own = 0;
  team.guard([&] {
    for (const double hint : {step_hint(operators)...})
      own = own > 0 && hint > 0 ? std::sqrt(own * hint) : own + hint;
  });
  return team.sum(own) / std::max(team.sum(own > 0 ? 1 : 0), 1);
}

/// A method of multipliers gains from a penalty this many times the one that balances f.
inline constexpr double multiplier_boost = 10;

class TunedStep {
 public:
  /// `estimate()` may return 0, for unknown.
  TunedStep(std::string_view name, const std::optional<double>& given, const auto& estimate)
      : given_(given.has_value()) {
    if (given) require_positive(name, *given);
    const double first = given ? *given : estimate();
    guess_ = !(is_finite(first) && first > 0);
    value_ = origin_ = guess_ ? 1 : first;
  }

  double value() const { return value_; }
  bool is_tuned() const { return !given_; }

  /// Whether nothing is known yet of the step that the data need.
  bool is_guess() const { return guess_; }
  void try_out(double value) { value_ = value; }
  void settle(double value) {
    value_ = origin_ = value;
    guess_ = false;
  }

  /// How many times the rounding in a solve has grown with the step, from `natural` or the first estimate.
  template <class Scalar>
  double noise_growth(double natural) const {
    return std::clamp(value_ / (natural > 0 ? natural : origin_), 1.0, precision_range<Scalar>());
  }

  /// Goes half of the way to `proposal` on a log scale, at most tenfold, and stays within a factor `range` of
  /// the first estimate. A change by less than the factor `least` is not worth a new factorisation.
  bool move_towards(double proposal, double range, double least) {
    if (given_ || is_nan(proposal)) return false;
    double next = std::sqrt(value_) *
                  std::sqrt(std::clamp(proposal, value_ / farthest_proposal, value_ * farthest_proposal));
    next = std::clamp(next, origin_ / range, origin_ * range);
    if (next <= value_ * least && next * least >= value_) return false;
    value_ = next;
    return true;
  }

  /// For the proximal point method itself a longer step is always faster, until rounding spoils the solves.
  template <class Scalar>
  bool grow() {
    return move_towards(growth_proposal * value_, precision_range<Scalar>(), 1);
  }

  /// For a penalty that an inner solver cannot cope with.
  bool cut() {
    if (!given_) settle(value_ / cut_factor);
    return !given_;
  }

  /// A range that costs a quarter of the digits at most.
  template <class Scalar>
  static double precision_range() {
    return std::pow(epsilon<Scalar>, -0.25);
  }

  /// For a step that balances two sides. It only keeps a run with no solution from overflowing.
  template <class Scalar>
  static double widest_range() {
    return std::pow(epsilon<Scalar>, -1.25);
  }

 private:
  /// One measurement is noisy. Half of the way to this factor is tenfold.
  static constexpr double farthest_proposal = 100;
  /// Half of the way to this factor is fourfold.
  static constexpr double growth_proposal = 16;
  /// Each try at a penalty that is too large costs a long inner solve, so the cut is deep.
  static constexpr double cut_factor = 1000;

  bool given_;
  bool guess_ = false;
  double value_ = 1;
  double origin_ = 1;
};

/// How far two vectors have moved since the last restart. Steps are retuned to balance the two.
template <class First, class Second = First>
class MoveRatio {
 public:
  /// Holds no memory unless it is `needed`.
  MoveRatio(bool needed, Index first_size, Index second_size)
      : first_(zeros<First>(needed ? first_size : 0)), second_(zeros<Second>(needed ? second_size : 0)) {}

  void forget() { has_previous_ = false; }
  /// The first vector at the last restart, if there was one.
  First* previous_first() { return has_previous_ ? &first_ : nullptr; }

  /// ‖Δfirst‖/‖Δsecond‖. Nothing at the first call, or if both moves are lost in rounding.
  template <class Team = Alone>
  std::optional<double> update(const auto& first, const auto& second, const Team& team = {}) {
    const Eigen::Array2d squares = team.sum(Eigen::Array2d(move_to(first, first_), move_to(second, second_)));
    const double first_move = std::sqrt(squares[0]);
    const double second_move = std::sqrt(squares[1]);
    if (!std::exchange(has_previous_, true) || (first_move == 0 && second_move == 0)) return std::nullopt;
    return second_move == 0 ? std::numeric_limits<double>::max() : first_move / second_move;
  }

  /// The same, for the two parts of a `state` that is their sum. Its huge entries count as though they had a
  /// typical size, so that neither they nor the rest get a step that stops them.
  template <class Team = Alone>
  std::optional<double> update_parts(const Dense auto& first, const Dense auto& second,
                                     const Dense auto& state, const Team& team = {}) {
    constexpr double far_above = 1000;
    const double typical = RobustNorm<Team>{team, true}(state);
    for (Index i = 0; i < state.size(); ++i) {
      if (std::abs(state[i]) <= far_above * typical) continue;
      const auto share = static_cast<typename First::Scalar>(typical / std::abs(state[i]));
      first_[i] = first[i] + share * (first_[i] - first[i]);
      second_[i] = second[i] + share * (second_[i] - second[i]);
    }
    return update(first, second, team);
  }

 private:
  /// The squared move, less the entries that have moved by their rounding alone.
  template <class V, class Scalar = typename V::Scalar>
  static double move_to(const auto& now, V& before) {
    constexpr Scalar rounding = 16 * std::numeric_limits<Scalar>::epsilon();
    Scalar square = 0;
    for (Index i = 0; i < before.size(); ++i) {
      const Scalar move = std::abs(now[i] - before[i]);
      square += move > rounding * std::abs(before[i]) ? move * move : 0;
      before[i] = now[i];
    }
    return static_cast<double>(square);
  }

  First first_;
  Second second_;
  bool has_previous_ = false;
};

}  // namespace minty::detail
