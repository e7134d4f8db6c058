// Anderson acceleration: y_{k+1} = T y_k − Σ γ_i ΔT_i, where γ fits the changes Δg_i of the moves g = Ty − y
// to the latest move. It has four safeguards.
// - A correction that points backwards is dropped, since no fixed point lies behind Ty.
// - A query whose move is longer than the one before is dropped, for the plain step.
// - The correction stays within a multiple of the move, which grows as long as it pays.
// - The corrections have a finite sum, so the run converges wherever the plain iteration does.
#pragma once

#include <algorithm>
#include <minty/core/bound.hpp>
#include <minty/policies/detail/updated_qr.hpp>

namespace minty {
namespace detail {

template <class State, class Team>
class AndersonRun {
 public:
  using Scalar = typename State::Scalar;

  AndersonRun(const State& y, Index memory, const Team& team)
      : dot_{team},
        qr_(y.size(), memory, dot_),
        image_changes_(UpdatedQr<State, Team>::Columns::Zero(y.size(), memory)),
        move_(y),
        last_move_(y),
        last_image_(y) {}

  /// Whether the safeguard drops this evaluation, which is then no point to restart from.
  bool rejects(const State& y, const State& image) {
    return corrected_ && !(dot_.norm(move_ = image - y) <= last_length_);
  }

  void restart(const State& /*y*/) { corrected_ = false; }

  void advance(Index k, State& y, const State& image) {
    move_ = image - y;
    const Scalar length = dot_.norm(move_);
    if (k == 0) {
      first_length_ = length;
      qr_.clear();
    } else if (corrected_ && !(length <= last_length_)) {
      return fall_back(y);
    } else {
      remember(image, y);
    }
    last_move_ = move_;
    last_image_ = image;
    last_length_ = length;

    fit_correction(y);
    limit_correction(k, y);
    y += image;
  }

 private:
  /// The reach is the longest correction, in moves. It falls faster than it grows, so that failures are rare.
  static constexpr Scalar first_reach = 100;
  static constexpr Scalar greatest_reach = 1e8;
  static constexpr Scalar reach_growth = 2;
  static constexpr Scalar reach_cut = 4;
  /// Correction k is at most scale·(k + 1)^−decay first moves. A decay above 1 makes their sum finite, and
  /// the large scale keeps that from binding early.
  static constexpr double budget_scale = 1e6;
  static constexpr double budget_decay = 1.1;

  /// Takes the plain step in place of the corrected one, and empties the window.
  void fall_back(State& y) {
    y = last_image_;
    corrected_ = false;
    reach_ = std::max<Scalar>(reach_ / reach_cut, 1);
    qr_.clear();
  }

  /// −Σ γ_i ΔT_i, or zero if that points backwards.
  void fit_correction(State& correction) {
    const auto& weights = qr_.fit(move_);
    correction.setZero();
    for (Index i = 0; i < qr_.count(); ++i) correction -= weights[i] * image_changes_.col(slot(i));
    if (dot_(correction, move_) < 0) correction.setZero();
  }

  /// Shortens it to the reach and the budget.
  void limit_correction(Index k, State& correction) {
    const Scalar size = dot_.norm(correction);
    const auto budget =
        static_cast<Scalar>(budget_scale * std::pow(static_cast<double>(k + 1), -budget_decay)) *
        first_length_;
    const Scalar allowed = std::min(reach_ * last_length_, budget);
    corrected_ = size > 0;
    if (size > allowed) {
      correction *= allowed / size;
      reach_ = std::min(reach_growth * reach_, greatest_reach);
    }
  }

  Index slot(Index i) const { return (oldest_ + i) % image_changes_.cols(); }

  /// A change that the window already spans pushes out the oldest. One that is rounding alone empties it.
  void remember(const State& image, const State& y) {
    last_move_ = move_ - last_move_;
    const auto eps = std::numeric_limits<Scalar>::epsilon();
    const Scalar least = std::sqrt(eps) * dot_.norm(last_move_) + 4 * eps * dot_.norm(y);
    while (qr_.is_full() || !qr_.push(last_move_, least)) {
      if (qr_.count() == 0) return;
      qr_.pop();
      oldest_ = slot(1);
    }
    image_changes_.col(slot(qr_.count() - 1)) = image - last_image_;
  }

  InnerProduct<Team> dot_;
  UpdatedQr<State, Team> qr_;
  typename UpdatedQr<State, Team>::Columns image_changes_;
  State move_, last_move_, last_image_;
  Index oldest_ = 0;
  Scalar first_length_ = 0;
  Scalar last_length_ = 0;
  Scalar reach_ = first_reach;
  bool corrected_ = false;
};

}  // namespace detail

struct Anderson {
  /// Earlier steps that are combined. Each costs two vectors.
  Index memory = 10;

  void validate() const { detail::require(memory >= 1, "Anderson.memory is ", memory, ", but must be >= 1"); }

  template <class State, class Team>
  detail::AndersonRun<State, Team> start(const State& y, const Team& team) const {
    return {y, std::clamp<Index>(team.sum(y.size()), 1, memory), team};
  }

  bool operator==(const Anderson&) const = default;
};

}  // namespace minty
