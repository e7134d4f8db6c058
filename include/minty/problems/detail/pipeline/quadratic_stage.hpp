// The methods of a quadratic program: ADMM and the interior-point method, which share one factor; PDHG, while
// that factor is expensive; and presolve.
#pragma once

#include <minty/problems/detail/first_order/admm.hpp>
#include <minty/problems/detail/first_order/quadratic_pdhg.hpp>
#include <minty/problems/detail/pipeline/box_stage.hpp>
#include <minty/problems/detail/pipeline/pipeline.hpp>
#include <minty/problems/detail/reductions/scaling/rescaled.hpp>

namespace minty::detail {

class QuadraticStage : public BoxStage {
 public:
  static constexpr bool is_linear = false;
  static constexpr bool admm_shares_factor = true;

  using BoxStage::BoxStage;

  void inherit(const QuadraticStage& earlier) {
    if (earlier.kkt_ != nullptr) earlier_order_ = earlier.kkt_->factor().order();
  }

  Index opening_evaluations() {
    if (!will_presolve() && !state_->options.newton_finish) return 0;
    return state_->is_warm ? tuning::warm_admm_opening : has_expensive_factor() ? 0 : tuning::cold_opening;
  }

  Verdict reduce(std::optional<QuadraticStage>& reduced) {
    return presolve_into(reduced, tuning::least_quadratic_saving);
  }

  // The shares are PDHG's.
  Index evaluations_before_ordering() { return admm_ ? 0 : BoxStage::evaluations_before_ordering(); }
  Index evaluations_after_ordering() { return admm_ ? 0 : BoxStage::evaluations_after_ordering(); }

  /// ADMM takes over for good once the factor is cheap, or has been formed, or PDHG has had its shares.
  Verdict first_order(const auto& policy, ProgramBudget& budget, Index most) {
    if (!admm_ && !interior_point_ && has_expensive_factor() && (most != unlimited || !kkt().factor().fits()))
      return run_pdhg(pdhg_, policy, budget, most);
    if (!admm_) begin_admm();
    return state_->run(*admm_, policy, budget, most);
  }

 private:
  void begin_admm() {
    pdhg_.reset();
    if (is_reduced()) {
      ReductionStack reductions = reductions_;
      const StackedProgram& rescaled = reductions.push(std::make_shared<Rescaled>(program())).program();
      admm_.emplace(reductions,
                    KktSystem<double>(rescaled.p, rescaled.a, kkt().factor().order(), {state_->interrupt()}));
    } else {
      interior_point_.reset();
      kkt_ = &admm_.emplace(reductions_, std::move(kkt())).method.kkt();
    }
  }

  std::optional<FirstOrder<QuadraticPdhg>> pdhg_;
  std::optional<FirstOrder<BoxAdmm>> admm_;
};

}  // namespace minty::detail
