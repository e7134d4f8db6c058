// The methods of a variational inequality are those of a cone program. ADMM needs an affine F and its factor,
// so forward steps stand in for it; and a warm start is polished first.
#pragma once

#include <minty/problems/detail/first_order/forward_steps.hpp>
#include <minty/problems/detail/inequality/affine_expansion.hpp>
#include <minty/problems/detail/inequality/nonlinear_expansion.hpp>
#include <minty/problems/detail/pipeline/cone_stage.hpp>

namespace minty::detail {

class InequalityStage : public ConeStage {
 public:
  InequalityStage(SolverState& state, const ReductionStack& reductions, bool splits = false)
      : ConeStage(state, reductions, splits) {
    if (state.termination.expansion) state.termination.expansion->interrupt = state.interrupt();
  }

  static std::unique_ptr<Expansion> expand(std::shared_ptr<VectorField> field, const Model& model,
                                           const Eigen::VectorXd& x) {
    if (field->is_affine()) return std::make_unique<AffineExpansion>(std::move(field), model);
    return std::make_unique<NonlinearExpansion>(std::move(field), model, x);
  }

  Index opening_evaluations() const { return prefers_admm() ? ConeStage::opening_evaluations() : 0; }

  /// Where the factor is expensive, the first-order method has the warm start instead.
  Verdict polish_start(ProgramBudget& budget) {
    if (!state_->is_warm || !state_->options.newton_finish || !program().cones.empty() ||
        evaluations_after_ordering() > 0)
      return std::nullopt;
    state_->start_is_stale = true;
    return interior_point_->polish_start(budget, state_->termination, state_->start);
  }

  /// A nonlinear F has no reductions.
  Verdict reduce(std::optional<InequalityStage>& reduced) {
    const bool may_pay =
        !program().cones.empty() || reducible_share(program()) > tuning::least_quadratic_saving / 2;
    return !is_nonlinear() && may_pay ? ConeStage::reduce(reduced) : std::nullopt;
  }

  Index evaluations_before_ordering() {
    return prefers_admm() ? ConeStage::evaluations_before_ordering() : 0;
  }

  Index evaluations_after_ordering() {
    if (prefers_admm()) return ConeStage::evaluations_after_ordering();
    if (!has_newton_system()) return unlimited;
    const double steps = inner_steps_in_outer;
    return evaluations_for_share(interior_point_work(program(), interior_point_->cones().factor()),
                                 steps * evaluation_work(), tuning::fewest_after_ordering / steps);
  }

  Verdict first_order(const auto& policy, ProgramBudget& budget, Index most) {
    Expansion* const expansion = state_->termination.expansion.get();
    if (budget.has_used_interior_point() && expansion != nullptr && !expansion->seems_monotone())
      return Status::stalled;
    if (prefers_admm() || (!is_nonlinear() && most == unlimited && has_newton_system()))
      return ConeStage::first_order(policy, budget, most);
    if (!forward_) forward_.emplace(for_interior_point_, state_->interrupt());
    return state_->run(*forward_, policy, budget, most);
  }

  /// The embedding needs an affine F.
  Verdict interior_point(ProgramBudget& budget, Formulation formulation) {
    if (!has_newton_system() || (is_nonlinear() && formulation == Formulation::homogeneous))
      return std::nullopt;
    return interior_point_->run(budget, state_->termination, formulation, state_->start);
  }

 private:
  bool is_nonlinear() const { return program().nonlinear != nullptr; }

  /// Beside curved cones, the first-order method is that of a cone program.
  bool prefers_admm() const { return !is_nonlinear() && !program().cones.empty(); }

  bool has_newton_system() {
    return (!is_nonlinear() || static_cast<const NonlinearExpansion*>(program().nonlinear)->has_jacobian()) &&
           order();
  }

  std::optional<FirstOrder<ForwardSteps>> forward_;
};

}  // namespace minty::detail
