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
      y = last_image_;
      corrected_ = false;
      reach_ = std::max<Scalar>(reach_ / 4, 1);
      qr_.clear();
      return;
    } else {
      remember(image, y);
    }
    last_move_ = move_;
    last_image_ = image;
    last_length_ = length;

    const auto& weights = qr_.fit(move_);
    y.setZero();
    for (Index i = 0; i < qr_.count(); ++i) y -= weights[i] * image_changes_.col(slot(i));
    if (dot_(y, move_) < 0) y.setZero();
    const Scalar size = dot_.norm(y);
    const auto budget = static_cast<Scalar>(1e6 * std::pow(static_cast<double>(k + 1), -1.1)) * first_length_;
    const Scalar allowed = std::min(reach_ * length, budget);
    corrected_ = size > 0;
    if (size > allowed) {
      y *= allowed / size;
      reach_ = std::min<Scalar>(2 * reach_, 1e8);
    }
    y += image;
  }

 private:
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
  Scalar reach_ = 100;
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
