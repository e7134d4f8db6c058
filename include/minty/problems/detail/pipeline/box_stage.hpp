// What the stages of linear and quadratic programs, whose constraints are all bounds, share: the KKT system,
// whose ordering waits until it is needed.
#pragma once

#include <minty/problems/detail/first_order/pdhg.hpp>
#include <minty/problems/detail/interior_point/cones/no_cones.hpp>
#include <minty/problems/detail/interior_point/kkt_order.hpp>
#include <minty/problems/detail/pipeline/stage.hpp>

namespace minty::detail {

class BoxStage {
 public:
  BoxStage(SolverState& state, ReductionStack reductions)
      : state_(&state), reductions_(std::move(reductions)) {}

  bool is_reduced() const { return !reductions_.empty(); }

  /// A long run of PDHG often ends the solve, and so spares the ordering.
  Index evaluations_before_ordering() { return has_expensive_factor() ? tuning::long_pdhg_run : 0; }

  /// PDHG's fused products take about half the time of a multiplication in a factorisation.
  Index evaluations_after_ordering() {
    const Index share = evaluations_for_share(interior_point_work(program(), kkt().factor()),
                                              program().pass_work(), tuning::fewest_after_ordering);
    return share == unlimited ? share : share - evaluations_before_ordering();
  }

  Verdict interior_point(ProgramBudget& budget, Formulation formulation) {
    if (!kkt().factor().fits()) return std::nullopt;
    if (!interior_point_) interior_point_.emplace(reductions_, NoCones{&kkt()});
    return interior_point_->run(budget, state_->termination, formulation, state_->start);
  }

  KktSystem<double>& kkt() {
    if (kkt_ == nullptr) order(infinity);
    return *kkt_;
  }

 protected:
  const StackedProgram& program() const { return reductions_.program(); }

  /// Only the first solve is presolved, so that later ones allocate nothing.
  bool will_presolve() const { return state_->options.presolve && state_->is_first_solve; }

  Verdict presolve_into(auto& reduced, double least_saving) {
    if (!will_presolve() || reducible_share(program()) <= least_saving / 2) return std::nullopt;
    ReductionStack reductions = reductions_;
    const Verdict verdict = presolve(reductions, *state_, least_saving);
    if (!reductions.empty()) reduced.emplace(*state_, reductions);
    return verdict;
  }

  /// Whether a long run of PDHG is within its share. The ordering ends as soon as that shows.
  bool has_expensive_factor() {
    if (kkt_ == nullptr && !is_expensive_) {
      order(tuning::long_pdhg_run * program().pass_work() /
            (tuning::first_order_share * tuning::usual_iterations));
      is_expensive_ = !own_kkt_ || !own_kkt_->factor().fits();
      if (is_expensive_) own_kkt_.reset(), kkt_ = nullptr;
    }
    return is_expensive_;
  }

  template <class Method>
  Verdict run_pdhg(std::optional<FirstOrder<Method>>& pdhg, const auto& policy, ProgramBudget& budget,
                   Index most) {
    setting_.threads = state_->termination.threads();
    if (!pdhg) pdhg.emplace(reductions_, setting_);
    return state_->run(*pdhg, policy, budget, most);
  }

  SolverState* state_;
  ReductionStack reductions_;
  PdhgSetting setting_{.interrupt = state_->interrupt(), .is_equilibrated = reductions_.empty()};
  Eigen::VectorXi earlier_order_;
  KktSystem<double>* kkt_ = nullptr;
  std::optional<InteriorPoint<NoCones>> interior_point_;

 private:
  void order(double most_work) {
    const FactorLimits limits{.interrupt = state_->interrupt(), .most_work = most_work};
    own_kkt_ = earlier_order_.size() > 0 ? KktSystem<double>(program().p, program().a, earlier_order_, limits)
                                         : analysed_kkt(program(), limits);
    kkt_ = own_kkt_ ? &*own_kkt_ : nullptr;
  }

  std::optional<KktSystem<double>> own_kkt_;
  bool is_expensive_ = false;
};

}  // namespace minty::detail
