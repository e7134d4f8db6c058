// Anderson's step for a map, with four safeguards.
// - A correction that points backwards is dropped, since no fixed point lies behind the image.
// - A query whose move is longer than the one before is dropped, for the plain step.
// - The correction stays within a multiple of the move, which grows as long as it pays.
// - It stays within a budget. If that has a finite sum, the run converges wherever the plain iteration does.
#pragma once

#include <algorithm>
#include <minty/policies/detail/secant_window.hpp>
#include <optional>

namespace minty::detail {

template <class State, class Team>
class Extrapolation {
 public:
  using Scalar = typename State::Scalar;

  Extrapolation(Index size, Index memory, const Team& team)
      : team_(team), size_(size), window_(size, memory, team) {}

  /// Lengths are Euclidean until this is called.
  template <class Map>
  void measure_as([[maybe_unused]] const Map& map) {
    if constexpr (Map::has_weights)
      map.weigh_entries(scales_ ? *scales_ : scales_.emplace(zeros<State>(size_)));
  }
  const Scalar* scales() const { return scales_ ? scales_->data() : nullptr; }

  /// The corrections so far, each as a number of moves.
  double moves_leapt() const { return moves_leapt_; }

  bool rejects(const State& query, const State& image) const {
    if (!corrected_) return false;
    Scalar square = 0;
    for (Index i = 0; i < query.size(); ++i) {
      const Scalar move = (image[i] - query[i]) * (scales_ ? (*scales_)[i] : 1);
      square += move * move;
    }
    return !(std::sqrt(team_.sum(square)) <= last_length_);
  }

  void forget() {
    window_.clear();
    corrected_ = false;
  }

  /// Takes the latest correction back, if there was one.
  bool retreat(State& query) {
    if (!std::exchange(corrected_, false)) return false;
    window_.shorten(query.data(), 0);
    window_.keep_newest();
    reach_ = std::max<Scalar>(reach_ / reach_cut, 1);
    return true;
  }

  /// Returns the length of the correction, which is at most `budget(length of the move)`. `next` may be
  /// either of the others.
  Scalar step(const State& query, const State& image, State& next,
              const std::invocable<Scalar> auto& budget) {
    const Scalar length = window_.push(query.data(), image.data(), scales());
    if (corrected_ && !(length <= last_length_)) {
      window_.drop_newest();
      retreat(next);
      return 0;
    }
    last_length_ = length;
    const auto correction = window_.extrapolate(next.data(), scales());
    const Scalar allowed = std::min<Scalar>(reach_ * length, budget(length));
    corrected_ =
        is_finite(correction.length) && correction.length > 0 && correction.along >= 0 && allowed > 0;
    if (!corrected_) {
      window_.shorten(next.data(), 0);
      return 0;
    }
    if (correction.length > allowed) {
      window_.shorten(next.data(), allowed / correction.length);
      reach_ = std::min(reach_growth * reach_, greatest_reach);
    }
    const Scalar leap = std::min(correction.length, allowed);
    moves_leapt_ += static_cast<double>(leap / length);
    return leap;
  }

 private:
  /// The reach is the longest correction, in moves. It falls faster than it grows, so that failures are rare.
  static constexpr Scalar first_reach = 100;
  static constexpr Scalar greatest_reach = 1e8;
  static constexpr Scalar reach_growth = 2;
  static constexpr Scalar reach_cut = 4;

  Team team_;
  Index size_;
  SecantWindow<Scalar, Team> window_;
  std::optional<State> scales_;
  double moves_leapt_ = 0;
  Scalar last_length_ = 0;
  Scalar reach_ = first_reach;
  bool corrected_ = false;
};

}  // namespace minty::detail
