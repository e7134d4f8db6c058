// min_u max_v φ(u, v) for a convex-concave φ, by the proximal point method on (u, v) (Kim, §6.1).
#pragma once

#include <minty/core/detail/outputs.hpp>
#include <minty/splittings/detail/primal_dual_state.hpp>
#include <minty/splittings/detail/step_search.hpp>

namespace minty {
namespace detail {

template <class Solver, class State>
struct SaddlePointMap : PrimalDualLayout<Eigen::MatrixXd> {
  using Scalar = typename State::Scalar;

  Solver* solver;
  Scalar step;
  bool step_is_chosen;
  Vector<Scalar> u_centre = zeros<Vector<Scalar>>(primal_size), u = u_centre;
  Vector<Scalar> v_centre = zeros<Vector<Scalar>>(dual_size), v = v_centre;

  double step_size() const { return static_cast<double>(step); }
  double error_gain() const { return step_is_chosen ? 1 / step_size() : 1; }
  void set_step(double value) { step = static_cast<Scalar>(value); }

  void apply(const State& query, State& image) {
    u = u_centre = solution(query);
    v = v_centre = dual(query);
    (*solver)(std::as_const(u_centre), std::as_const(v_centre), step, u, v);
    require_size("u", u.size(), primal_size);
    require_size("v", v.size(), dual_size);
    image.head(primal_size) = u;
    image.tail(dual_size) = v;
  }
};

template <std::move_constructible Solver>
class SaddlePoint {
 public:
  template <class State, class V = Vector<ScalarOf<State>>>
  static constexpr bool copies_output = Solver::template copies<const V&, const V&, ScalarOf<V>&, V&, V&>;

  SaddlePoint(Solver solver, Index primal_size, Index dual_size, std::optional<double> step)
      : solver_(std::move(solver)), layout_{primal_size, dual_size}, step_("step", step, [] { return 0.0; }) {
    require(primal_size >= 0 && dual_size >= 0, "the sizes are ", primal_size, " and ", dual_size,
            ", but must be >= 0");
  }

  double step() const { return step_.value(); }
  auto initial_state() const { return layout_.template zero<double>(); }
  auto state_from(const Dense auto& x, const Dense auto& dual) const { return layout_.stack(x, dual); }

  template <class State>
  auto bind(const State& start, const Context& context) {
    layout_.check(start);
    const auto map = [&] {
      return SaddlePointMap<Solver, State>{layout_, &solver_, static_cast<typename State::Scalar>(step()),
                                           step_.is_tuned()};
    };
    if (!context.steps_are_set) search_step_if_one_is_far(step_, start, map);
    return map();
  }

 private:
  Solver solver_;
  PrimalDualLayout<Eigen::MatrixXd> layout_;
  TunedStep step_;
};

}  // namespace detail

/// `solver(û, v̂, step, u, v)` sets (u, v) to the saddle point of φ + (‖u − û‖² − ‖v − v̂‖²)/(2·step).
/// The result's x is u, and its dual is v. Left out, the step is 1, unless the data need one far from that.
template <std::move_constructible Solver>
auto saddle_point(Solver solver, Index primal_size, Index dual_size,
                  std::optional<double> step = std::nullopt) {
  return detail::SaddlePoint<detail::Writing<Solver, 3, 4>>({std::move(solver)}, primal_size, dual_size,
                                                            step);
}

}  // namespace minty
