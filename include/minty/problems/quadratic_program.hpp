// Convex quadratic programs. Their first-order method is ADMM with a penalty for each constraint, on an
// equilibrated model, or PDHG where the factor is dear.
#pragma once

#include <minty/operators/box.hpp>
#include <minty/policies/default_policy.hpp>
#include <minty/problems/detail/programs/box_plan.hpp>
#include <minty/problems/detail/programs/pdhg/matrix_free_method.hpp>
#include <minty/problems/detail/programs/updatable_program.hpp>
#include <minty/splittings/diagonal_admm.hpp>

namespace minty {
namespace detail {

/// The objective of a scaled model, which is already known to be convex.
struct ScaledObjective {
  static constexpr Traits traits = smooth_function;

  const ScaledModel* model;

  const ScaledModel::Matrix& hessian() const { return model->p; }

  void apply(const Eigen::VectorXd& x, Eigen::VectorXd& out) const {
    out.noalias() = model->p * x;
    out += model->cost;
  }
};

using BorrowedBox = prox::Box<Eigen::Map<const Eigen::VectorXd>, Eigen::Map<const Eigen::VectorXd>>;

class AdmmMethod : DiagonalAdmm<ScaledObjective, BorrowedBox, BorrowedBox, double> {
 public:
  using MatrixFree = MatrixFreeMethod;
  static constexpr bool linear = false;
  static constexpr bool is_shared = false;
  /// A warm start gets this many evaluations before anything else is tried.
  static constexpr Index warm_opening = 200;
  /// Presolve is used if it removes more than this share of the program, which then needs a second factor.
  static constexpr double least_reduction = 0.2;

  /// Beside a solve with the factor, judging a point costs little.
  static constexpr double judging_cost = 0;

  AdmmMethod(const ScaledModel& model, KktSystem<double> kkt)
      : DiagonalAdmm({&model}, bounds(model, 0, model.n), model.a, bounds(model, model.n, model.m),
                     std::move(kkt)),
        model_(&model) {}

  static auto default_policy() {
    return Restarted{Kim{}, Adaptive{.sufficient = 0.2, .necessary = 0.6, .longest = 0.25}};
  }
  static Index check_interval() { return 10; }

  DiagonalAdmm& splitting() { return *this; }
  static double evaluation_work(const SparseLdlt<double>& factor) { return 1.5 * factor.solve_work(); }
  using DiagonalAdmm::kkt;
  /// Its penalties follow the residuals by themselves.
  static void balance(const Referee& /*referee*/) {}

  void load(const ScaledPoint& point, Eigen::VectorXd& state) {
    tuner().forget_weights();
    DiagonalAdmm::load(point.x, point.dual, state);
    // A huge cost that holds a variable at its bound starts as the multiplier there. Left to find that out,
    // ADMM would first throw every other variable as far.
    for (Index j = 0; j < model_->n; ++j) {
      const double cost = model_->cost[j];
      const bool is_held = cost > 0 ? point.x[j] <= model_->lower[j] : point.x[j] >= model_->upper[j];
      if (std::abs(cost) > usual_spread && is_held && point.dual[j] == 0) state[j] -= cost / penalties()[j];
    }
  }

  static void read(const auto& step, ScaledPoint& point) {
    point.x = step.z().head(point.x.size());
    point.dual = step.dual();
  }

 private:
  static BorrowedBox bounds(const ScaledModel& model, Index first, Index size) {
    return {{model.lower.data() + first, size}, {model.upper.data() + first, size}};
  }

  const ScaledModel* model_;
};

}  // namespace detail

/// `Options::tolerance` is on the three relative residuals. Left out, it is 1e-6.
struct QuadraticProgram : detail::Program<detail::BoxPlan<detail::AdmmMethod>> {
  using Program::Program;
};

}  // namespace minty
