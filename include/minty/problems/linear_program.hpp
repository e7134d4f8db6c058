// Linear programs. Their first-order method is PDHG, on an equilibrated model.
#pragma once

#include <minty/linear/sliced_matrix.hpp>
#include <minty/operators/box.hpp>
#include <minty/operators/tilted.hpp>
#include <minty/policies/default_policy.hpp>
#include <minty/problems/detail/programs/updatable_program.hpp>
#include <minty/splittings/pdhg.hpp>

namespace minty {
namespace detail {

inline auto pdhg_for(const ScaledModel& model, double weight) {
  const auto part = [](const Eigen::VectorXd& vector, Index first, Index size) {
    return Eigen::Map<const Eigen::VectorXd>(vector.data() + first, size);
  };
  return pdhg(tilted(prox::Box{part(model.lower, 0, model.n), part(model.upper, 0, model.n)},
                     part(model.cost, 0, model.n)),
              SlicedMatrix{model.a},
              prox::Box{part(model.lower, model.n, model.m), part(model.upper, model.n, model.m)},
              {.initial_weight = weight});
}

class PdhgMethod {
 public:
  static constexpr bool linear = true;
  /// A warm start gets this many evaluations before anything else is tried.
  static constexpr Index warm_opening = 1000;
  /// Presolve is used if it removes more than this share of the program.
  static constexpr double least_reduction = 0;

  PdhgMethod(const ScaledModel& model, const PdhgMethod* earlier)
      : model_(&model),
        splitting_(pdhg_for(model, earlier != nullptr ? earlier->weight() : model.weight())) {}

  static auto default_policy() { return Restarted{Kim{}}; }
  static Index check_interval() { return 50; }

  auto& splitting() { return splitting_; }
  double weight() const { return std::sqrt(splitting_.dual_step() / splitting_.primal_step()); }
  /// The fused products take about half the time of a multiplication in a factorisation.
  static double evaluation_work(const StackedProgram& program, const SparseLdlt<double>& /*factor*/) {
    return program.pass_work();
  }
  KktSystem<double>* kkt_to_lend() { return nullptr; }

  void load(const ScaledPoint& point, Eigen::VectorXd& state) const {
    state.head(model_->n) = point.x;
    state.tail(model_->m) = point.dual.tail(model_->m);
  }

  void read(const auto& step, ScaledPoint& point) const {
    point.x = step.x();
    point.dual.tail(model_->m) = step.dual();
  }

 private:
  const ScaledModel* model_;
  decltype(pdhg_for(std::declval<const ScaledModel&>(), 1)) splitting_;
};

}  // namespace detail

/// `Options::tolerance` is on the three relative residuals. Left out, it is 1e-6.
struct LinearProgram : detail::Program<detail::PdhgMethod> {
  using Program::Program;
};

}  // namespace minty
