// A step that is kept if the user gave it, and otherwise estimated and retuned at restarts.
#pragma once

#include <algorithm>
#include <cmath>
#include <minty/core/error.hpp>
#include <minty/core/team.hpp>
#include <optional>

namespace minty::detail {

class TunedStep {
 public:
  /// `estimate()` may return 0, for unknown.
  TunedStep(std::string_view name, std::optional<double> given, const auto& estimate)
      : given_(given.has_value()) {
    if (given) require_positive(name, *given);
    const double first = given ? *given : estimate();
    value_ = origin_ = is_finite(first) && first > 0 ? first : 1;
  }

  double value() const { return value_; }
  bool is_tuned() const { return !given_; }

  /// Goes half of the way to `proposal` on a log scale, at most tenfold, and stays within a factor `range` of
  /// the first estimate. A change by less than the factor `least` is not worth a new factorisation.
  bool move_towards(double proposal, double range, double least) {
    if (given_ || is_nan(proposal)) return false;
    double next = std::sqrt(value_) * std::sqrt(std::clamp(proposal, value_ / 100, value_ * 100));
    next = std::clamp(next, origin_ / range, origin_ * range);
    if (next <= value_ * least && next * least >= value_) return false;
    value_ = next;
    return true;
  }

  /// For the proximal point method itself a longer step is always faster, until rounding spoils the solves.
  template <class Scalar>
  bool grow() {
    return move_towards(16 * value_, precision_range<Scalar>(), 1);
  }

  /// A range that costs a quarter of the digits at most.
  template <class Scalar>
  static double precision_range() {
    return std::pow(epsilon<Scalar>, -0.25);
  }

 private:
  bool given_;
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

  /// ‖Δfirst‖/‖Δsecond‖. Nothing at the first call, or if both moves are lost in rounding.
  template <class Team = Alone>
  std::optional<double> update(const auto& first, const auto& second, const Team& team = {}) {
    const Eigen::Array4d squares = team.sum(Eigen::Array4d(
        static_cast<double>((first - first_).squaredNorm()), static_cast<double>(first.squaredNorm()),
        static_cast<double>((second - second_).squaredNorm()), static_cast<double>(second.squaredNorm())));
    first_ = first;
    second_ = second;
    const double first_move = move(squares[0], squares[1]);
    const double second_move = move(squares[2], squares[3]);
    if (!std::exchange(has_previous_, true) || (first_move == 0 && second_move == 0)) return std::nullopt;
    return second_move == 0 ? std::numeric_limits<double>::max() : first_move / second_move;
  }

 private:
  static double move(double squared_move, double squared_norm) {
    const double distance = std::sqrt(squared_move);
    return distance > 16 * epsilon<typename First::Scalar> * std::sqrt(squared_norm) ? distance : 0;
  }

  First first_;
  Second second_;
  bool has_previous_ = false;
};

}  // namespace minty::detail
