// A state that stands for x + λ·dual: what is reported of it, how large it is, and how λ is retuned.
#pragma once

#include <minty/splittings/detail/points_agree.hpp>
#include <minty/splittings/detail/resolvent_splitting.hpp>
#include <minty/splittings/detail/scaled_norm.hpp>

namespace minty::detail {

template <class State, class Team, class Scales>
class SummedState : public ScaledNorm<State, Scales> {
 public:
  using Scalar = typename State::Scalar;

  SummedState(const MapSetup<Team, Scales>& setup)  // NOLINT: implicit, as the base of an aggregate.
      : ScaledNorm<State, Scales>{setup.scales, Pass<State>(setup.size, setup.context.threads)},
        team_(setup.team),
        step_(&setup.step),
        hint_(setup.hint),
        x_(zeros<State>(setup.size)),
        dual_(x_),
        apart_(zeros<State>(Scales::may_vary ? setup.size : 0)),
        moves_(setup.context.restarts && step_->is_tuned(), setup.size, setup.size) {}

  const State& solution(const State& /*image*/) const { return x_; }
  const State& dual(const State& /*image*/) const { return dual_; }

  Sizes sizes(const State& image, const auto& robust_norm) const {
    const double x = robust_norm.plain(scales().stored_point(x_));
    const double most = robust_norm.ceiling(scales().stored_point(image));
    return {std::min(x, most), std::min(step_->value() * robust_norm(scales().stored_force(dual_)), most),
            x * step_->noise_growth<Scalar>(hint_)};
  }

  /// The two points differ by r, and the members of A and B at them by r/λ.
  double error_gain() const {
    return step_->is_tuned() ? std::max(scales().largest(), 1 / step_->value() + (hint_ > 0 ? 1 / hint_ : 0))
                             : 1;
  }

  void reset(const State& /*start*/) { moves_.forget(); }

  /// λ = ‖Δx‖/‖Δdual‖ gives the two the same weight.
  bool retune(State& state) {
    if (!step_->is_tuned()) return false;
    const Scalar before = step();
    const auto ratio = moves_.update_parts(scales().point(x_), scales().stored_force(dual_),
                                           scales().stored_point(state), team_);
    if (!ratio || !step_->move_towards(*ratio, TunedStep::widest_range<Scalar>(), 1.5)) return false;
    state += (step() - before) * scales().move(dual_);
    return true;
  }

 protected:
  Scalar step() const { return static_cast<Scalar>(step_->value()); }
  auto steps() const { return scales().steps(step()); }

  /// Stores Ty, and in the same pass the parts of y, given its x.
  void store(State& image, const auto& values, const auto& y, const auto& x) {
    this->pass.each(
        [values, out = image.data(), dual = storing(dual_, (1 / steps()) * (y - storing(x_, x)))](auto at) {
          const auto entries = values(at);
          dual(at);
          at.store(out, entries);
        });
  }

  /// `difference(x)` is that of the two points. A long step hides it from the norm, so it must then be small
  /// in the user's units too.
  bool points_agree([[maybe_unused]] const State& query, const auto& difference) {
    if constexpr (Scales::may_vary) {
      const auto apart = stored(this->pass, apart_, difference(x_));
      const Scalar allowed =
          std::sqrt(std::numeric_limits<Scalar>::epsilon()) * x_.norm() + Scales::rounding * query.norm();
      if (scales().vary() && apart_.norm() > allowed) return false;
      apart_ = scales().stored_point(apart_);
      return detail::points_agree(this->pass, team_, scales().stored_point(x_), scales().stored_force(dual_),
                                  step_->value(), [&] { return apart; });
    } else {
      return detail::points_agree(this->pass, team_, x_, dual_, step_->value(),
                                  [&] { return difference(x_); });
    }
  }

 private:
  const Scales& scales() const { return *ScaledNorm<State, Scales>::scales; }

  Team team_;
  TunedStep* step_;
  double hint_;
  State x_;
  State dual_;
  State apart_;
  MoveRatio<State> moves_;
};

}  // namespace minty::detail
