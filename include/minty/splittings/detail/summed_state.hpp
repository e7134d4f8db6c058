// A state that stands for x + λ·dual: what is reported of it, how large it is, and how λ is retuned.
#pragma once

#include <minty/splittings/detail/resolvent_splitting.hpp>

namespace minty::detail {

template <class State, class Team>
class SummedState {
 public:
  using Scalar = typename State::Scalar;

  SummedState(const MapSetup<Team>& setup)  // NOLINT: implicit, as the base of an aggregate.
      : team_(setup.team),
        step_(&setup.step),
        hint_(setup.hint),
        pass_(setup.size, setup.context.threads),
        x_(zeros<State>(setup.size)),
        dual_(x_),
        moves_(setup.context.restarts && step_->is_tuned(), setup.size, setup.size) {}

  const State& solution(const State& /*image*/) const { return x_; }
  const State& dual(const State& /*image*/) const { return dual_; }

  Sizes sizes(const State& image, const auto& ruler) const {
    const double x = ruler.norm(x_);
    const double most = ruler.ceiling(image);
    return {std::min(x, most), std::min(step_->value() * ruler.norm(dual_), most),
            x * step_->noise_growth<Scalar>(hint_)};
  }

  /// The two points differ by r, and the members of A and B at them by r/λ.
  double error_gain() const {
    return step_->is_tuned() ? 1 / step_->value() + (hint_ > 0 ? 1 / hint_ : 0) : 1;
  }

  void reset(const State& /*start*/) { moves_.forget(); }

  /// λ = ‖Δx‖/‖Δdual‖ gives the two the same weight.
  bool retune(State& state) {
    if (!step_->is_tuned()) return false;
    const Scalar before = step();
    const auto ratio = moves_.update_parts(x_, dual_, state, team_);
    if (!ratio || !step_->move_towards(*ratio, TunedStep::widest_range<Scalar>(), 1.5)) return false;
    state += (step() - before) * dual_;
    return true;
  }

 protected:
  Scalar step() const { return static_cast<Scalar>(step_->value()); }

  /// Stores Ty, and in the same pass the parts of y, given its x.
  void store(State& image, const auto& values, const auto& y, const auto& x) {
    pass_.each(
        [values, out = image.data(), dual = storing(dual_, (1 / step()) * (y - storing(x_, x)))](auto at) {
          const auto entries = values(at);
          dual(at);
          at.store(out, entries);
        });
  }

  /// A step that suits a huge entry of x hides the others in the state, and that entry excuses their errors.
  /// But x_i·dual_i has the same unit for every i. So in each hidden entry, the distance between x and the
  /// source `other_point(x)`, times the dual, must be small against the sum of those products.
  bool points_agree(const State& query, const State& image, const auto& team, const auto& other_point) {
    constexpr Scalar far_above = 100;
    constexpr Scalar rounding = 16 * std::numeric_limits<Scalar>::epsilon();
    const auto x = x_.array().abs();
    const auto dual = dual_.array().abs();
    const auto size = static_cast<Scalar>(Ruler<Team>{team_}.norm(x_));
    if (team.sum((step() * dual > far_above * size).any() ? 1 : 0) == 0) return true;

    const auto doubt = (image - query).array().abs() + rounding * query.array().abs();
    const double work =
        team.sum(static_cast<double>((x.min(step() * dual) > far_above * doubt).select(x * dual, 0).sum()));
    if (work == 0) return true;  // In each entry x or the dual vanishes, so nothing relates their units.

    const auto allowed = static_cast<Scalar>(std::pow(epsilon<Scalar>, 0.375) * work);
    Scalar excess = 0;
    team.guard([&] {
      excess = pass_.sum([&, other = other_point(x_)]<class At>(At at) -> ValuesAt<At> {
        const ValuesAt<At> force = at(dual_.data()).abs();
        const ValuesAt<At> distance = (at(x_.data()) - other(at)).abs() - rounding * size;
        return (distance * force - allowed).min(step() * force - far_above * size).max(Scalar{0});
      });
    });
    return team.sum(excess) == 0;
  }

 private:
  Team team_;
  TunedStep* step_;
  double hint_;
  Pass<State> pass_;
  State x_;
  State dual_;
  MoveRatio<State> moves_;
};

}  // namespace minty::detail
