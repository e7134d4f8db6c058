// 0 ∈ Ax by the preconditioned proximal point method: Ty = (M + λA)⁻¹My, in the norm √⟨My, y⟩.
#pragma once

#include <minty/splittings/metric_resolvent.hpp>

namespace minty {
namespace detail {

template <class Solver, class State>
struct PreconditionedMap {
  Solver* solver;
  typename State::Scalar step;
  State difference;
  State weighed;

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
  using is_splitting = void;

  Preconditioned(A a, M metric, double step) : solver_(std::move(a), std::move(metric)), step_(step) {
    require_positive("step", step);
  }

  double step() const { return step_; }
  auto initial_state() const { return zeros<typename Solver::Vector>(solver_.size()); }

  template <class State>
  auto bind(const State& start, const Context& /*context*/) {
    require_size("the start", start.size(), solver_.size());
    return PreconditionedMap<Solver, State>{&solver_, static_cast<typename State::Scalar>(step_), start,
                                            start};
  }

 private:
  Solver solver_;
  double step_;
};

}  // namespace detail

/// The metric is a symmetric positive definite map, or a vector that holds its diagonal.
template <class A, class M>
auto preconditioned(A a, M&& metric, double step = 1) {
  if constexpr (detail::check_metric<A, detail::Owned<M>>()) {
    return detail::Preconditioned<A, detail::Owned<M>>(std::move(a), std::forward<M>(metric), step);
  }
}

}  // namespace minty
