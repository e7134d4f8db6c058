// 0 ∈ Ax by the preconditioned proximal point method: Ty = (M + λA)⁻¹My, in the norm √⟨My, y⟩.
#pragma once

#include <minty/splittings/detail/step_search.hpp>
#include <minty/splittings/metric_resolvent.hpp>

namespace minty {
namespace detail {

template <class Solver, class State>
struct PreconditionedMap {
  Solver* solver;
  typename State::Scalar step;
  State difference;
  State weighed;
  double gain;

  double error_gain() const { return gain; }

  void apply(const State& query, State& image) {
    solver->weigh(query, weighed);
    solver->solve(weighed, step, image);
  }

  auto squared_distance(const State& a, const State& b) {
    difference = a - b;
    solver->weigh(std::as_const(difference), weighed);
    return difference.dot(weighed);
  }
};

template <class A, LinearMap M>
class Preconditioned {
  using Solver = MetricResolvent<A, M>;

 public:
  using DataParts = PartsOf<void, Solver>;

  Preconditioned(A a, M metric, std::optional<double> step)
      : solver_(std::move(a), std::move(metric)), step_("step", step, [] { return 0.0; }) {}

  double step() const { return step_.value(); }
  auto initial_state() const { return zeros<typename Solver::Vector>(solver_.size()); }

  template <class State>
  auto bind(const State& start, const Context& /*context*/) {
    require_size("the start", start.size(), solver_.size());
    using Scalar = typename State::Scalar;
    // M(y − Ty)/λ is a member of A, and is at most √‖M‖·r/λ long.
    const double root = step_.is_tuned() ? std::sqrt(solver_.template metric_norm<Scalar>()) : 0;
    const auto map = [&] {
      return PreconditionedMap<Solver, State>{&solver_, static_cast<Scalar>(step()), start, start,
                                              root / step()};
    };
    search_step_if_one_is_far(step_, start, map);
    return map();
  }

 private:
  Solver solver_;
  TunedStep step_;
};

}  // namespace detail

/// The metric is a symmetric positive definite map, or a vector that holds its diagonal. Left out, the step
/// is 1, unless the data need one far from that.
template <class A, class M>
auto preconditioned(A a, M&& metric, std::optional<double> step = std::nullopt) {
  if constexpr (detail::check_metric<A, detail::Owned<M>>()) {
    return detail::Preconditioned<A, detail::Owned<M>>(std::move(a), std::forward<M>(metric), step);
  }
}

}  // namespace minty
