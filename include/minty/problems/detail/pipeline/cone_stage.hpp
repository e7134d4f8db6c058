// The methods of a cone program: ADMM; presolve, dualising and chordal decomposition; and the interior-point
// method. Each method splits the sparse semidefinite blocks into the cliques that suit it.
#pragma once

#include <minty/problems/detail/first_order/cone_admm.hpp>
#include <minty/problems/detail/interior_point/cones/curved_cones.hpp>
#include <minty/problems/detail/pipeline/pipeline.hpp>
#include <minty/problems/detail/reductions/chordal/decomposed.hpp>
#include <minty/problems/detail/reductions/dualised.hpp>

namespace minty::detail {

class ConeStage {
 public:
  static constexpr bool is_linear = false;
  static constexpr bool admm_shares_factor = false;
  static constexpr const ConeGeometry* geometry = &cone_geometry;

  ConeStage(SolverState& state, const ReductionStack& reductions, bool splits = false)
      : state_(&state), for_admm_(reductions), for_interior_point_(reductions), splits_(splits) {
    if (splits && state.options.newton_finish) split(for_interior_point_, ChordalGoal::interior_point);
  }

  bool is_reduced() const { return !for_interior_point_.empty(); }

  void inherit(const ConeStage& earlier) { state_->cone_work = earlier.state_->cone_work; }

  Index opening_evaluations() const {
    if (!state_->is_warm || !state_->options.newton_finish) return 0;
    const Index share = evaluations_for_share(state_->cone_work, evaluation_work(), 0);
    return std::clamp<Index>(share, 1, tuning::warm_admm_opening);
  }

  /// New data can change what applies, so every solve is reduced, unless ADMM goes on by itself.
  template <std::derived_from<ConeStage> Self>
  Verdict reduce(std::optional<Self>& reduced) {
    if (!state_->options.presolve || (state_->is_warm && !state_->options.newton_finish)) return std::nullopt;
    ReductionStack reductions = for_admm_;
    if (const Verdict verdict = presolve(reductions, *state_)) return verdict;
    if (has_smaller_dual(reductions.program())) {
      reductions.push(std::make_shared<Dualised>(reductions.program()));
      if (const Verdict verdict = presolve(reductions, *state_)) return verdict;
    }
    const StackedProgram& rest = reductions.program();
    const bool splits = rest.has(ConeKind::semidefinite) && !SparseBlocks(rest, state_->interrupt()).empty();
    if (splits || !reductions.empty()) reduced.emplace(*state_, reductions, splits);
    return std::nullopt;
  }

  /// The dense Schur complement shows much of the work before the ordering, which may be expensive itself.
  Index evaluations_before_ordering() {
    const FactorCost dense = schur_cost();
    state_->cone_work = FactorLimits().allow(dense) ? tuning::usual_iterations * dense.factor_work : infinity;
    return share_ =
               evaluations_for_share(state_->cone_work, evaluation_work(), tuning::fewest_before_ordering);
  }

  Index evaluations_after_ordering() {
    if (share_ == unlimited) return 0;
    if (!order()) return unlimited;
    const CurvedCones& cones = interior_point_->cones();
    state_->cone_work =
        interior_point_work(program(), cones.factor()) + tuning::usual_iterations * cones.step_work();
    const Index share = evaluations_for_share(
        state_->cone_work, evaluation_work() + cones.factor().solve_work(), tuning::fewest_after_ordering);
    return share - share_;
  }

  Verdict first_order(const auto& policy, ProgramBudget& budget, Index most) {
    if (!admm_) {
      if (std::exchange(splits_, false)) split(for_admm_, ChordalGoal::projections);
      admm_.emplace(for_admm_, state_->interrupt());
    }
    if (!admm_->method.kkt().factor().fits()) return std::nullopt;
    return state_->run(*admm_, policy, budget, most);
  }

  Verdict interior_point(ProgramBudget& budget, Formulation formulation) {
    return order() ? interior_point_->run(budget, state_->termination, formulation, state_->start)
                   : std::nullopt;
  }

 protected:
  const StackedProgram& program() const { return for_interior_point_.program(); }

  /// Of ADMM, but for the fill of its factor.
  double evaluation_work() const {
    double work = tuning::passes_per_admm_step * program().pass_work();
    for (const ConeBlock& cone : program().cones) work += projection_work(cone);
    return work;
  }

  FactorCost schur_cost() const {
    return FactorCost::of_clique(static_cast<double>(most_block_variables(program())));
  }

  void split(ReductionStack& reductions, ChordalGoal goal) const {
    reductions.push(decomposed(reductions.program(), goal, state_->interrupt()));
  }

  /// Returns whether the factor can be formed.
  bool order() {
    const FactorLimits limits{state_->interrupt()};
    if (!interior_point_ && limits.allow(schur_cost()))
      interior_point_.emplace(for_interior_point_,
                              CurvedCones(program(), MatrixTerms::of(program()), limits));
    return interior_point_ && interior_point_->cones().factor().fits();
  }

  SolverState* state_;
  ReductionStack for_admm_, for_interior_point_;
  bool splits_;
  Index share_ = 0;
  std::optional<FirstOrder<ConeAdmm>> admm_;
  std::optional<InteriorPoint<CurvedCones>> interior_point_;
};

}  // namespace minty::detail
