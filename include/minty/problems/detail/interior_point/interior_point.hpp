// A run of the interior-point method on the driver: when its iterates are checked and polished, and when it
// gives up.
#pragma once

#include <minty/core/detail/reusable_run.hpp>
#include <minty/policies/proximal_point.hpp>
#include <minty/problems/detail/interior_point/polish.hpp>
#include <minty/problems/detail/interior_point/progress.hpp>
#include <minty/problems/detail/pipeline/program_budget.hpp>
#include <minty/problems/detail/reductions/reduction.hpp>
#include <minty/problems/detail/termination/termination.hpp>

namespace minty::detail {

/// It points into itself, so it is neither copied nor moved.
template <ConeProduct Cones>
class InteriorPoint {
 public:
  InteriorPoint(ReductionStack reductions, Cones cones)
      : reductions_(std::move(reductions)), system_(program_, std::move(cones)) {}

  const Cones& cones() const { return system_.cones; }

  /// Returns a verdict if the solve is over. Only a nonlinear F has a use for the `start`.
  Verdict run(ProgramBudget& budget, Termination& termination, Formulation formulation,
              const ScaledPoint& start) {
    if (program_.nonlinear != nullptr) state_.head(program_.n) = start.x;
    method_.start(state_, budget.tolerance(), formulation);
    progress_ = {budget.tolerance(), method_.gap()};
    const bool is_direct = formulation == Formulation::direct;
    const Options options = budget.options(tuning::most_iterations);
    const bool checks_all = !is_direct || options.check_interval == 1;
    Verdict verdict;
    Index close_call = tuning::most_iterations;  // The count of the first.
    Summary run = run_.solve(method_, ProximalPoint{}, state_, options, [&](const auto& step) -> Verdict {
      progress_.note_step(method_.gap());
      // Steps that are short against bounds recover, but seldom those against a curved cone.
      const bool is_blocked = is_direct && !program_.cones.empty() && method_.has_short_steps();
      const bool may_be_last = is_blocked || step.count() > close_call ||
                               step.count() == options.max_iterations || step.out_of_time();
      if (!(may_be_last || checks_all || progress_.wants_check() || runs_off(step.query(), step.state())))
        return std::nullopt;
      verdict = check(step.state(), termination);
      // A breakdown ends the run, but not the solve.
      if (verdict == Status::non_finite) return std::exchange(verdict, std::nullopt);
      if (verdict == Status::converged && termination.is_close_call())
        verdict.reset(), close_call = std::min(close_call, step.count());
      if (const Verdict reply = budget.show(step); !verdict) verdict = reply;
      const bool gives_up =
          is_blocked || progress_.has_stalled() || step.count() - close_call >= tuning::iterations_to_confirm;
      return verdict || gives_up ? Verdict(Status::stopped) : std::nullopt;
    });
    run.inner_iterations = run.iterations;
    budget.add(run);
    if (!verdict && close_call < tuning::most_iterations) return termination.prefer_best(), Status::converged;
    return verdict ? verdict : budget.agreed_limit();
  }

  /// Active-set steps from a point near the solution, for a program with no curved cone.
  Verdict polish_start(ProgramBudget& budget, Termination& termination, const ScaledPoint& start) {
    ActiveSetStep<Cones> method{&program_, &system_, &polish_};
    state_ << start.x, start.dual;
    Verdict verdict;
    ReusableRun once;
    Summary run = once.solve(method, ProximalPoint{}, state_, budget.options(tuning::most_active_set_steps),
                             [&](const auto& step) {
                               verdict = termination.check(reductions_.postsolve(method.point));
                               if (verdict == Status::non_finite) return std::exchange(verdict, std::nullopt);
                               if (const Verdict reply = budget.show(step); !verdict) verdict = reply;
                               return verdict;
                             });
    run.inner_iterations = run.iterations;
    budget.add(run);
    return verdict ? verdict : budget.agreed_limit();
  }

 private:
  /// Whether x or the multipliers have grown as they do along a ray.
  bool runs_off(const Eigen::VectorXd& before, const Eigen::VectorXd& after) const {
    const auto grew = [&](Index first, Index size) {
      return largest_entry(after.segment(first, size)) >
             tuning::growth_along_a_ray * largest_entry(before.segment(first, size));
    };
    return grew(0, program_.n) || grew(program_.n, program_.n + program_.m);
  }

  Verdict check(const Eigen::VectorXd& state, Termination& termination) {
    point_.x = state.head(point_.x.size());
    point_.dual = state.tail(point_.dual.size());
    if (!program_.cones.empty()) point_.slack = cones().slack();
    const ScaledPoint& whole = reductions_.postsolve(point_);
    const Verdict verdict = termination.check(whole);
    const double error = termination.result.worst_residual();
    if (verdict == Status::non_finite) return verdict;
    if (progress_.note_errors(termination.latest_norm_error(), error) && !verdict) {
      if (const Verdict proof = termination.check_move(whole)) return proof;
      if (const Verdict proof = termination.check_rays(whole.x, whole.dual)) return proof;
    }
    // Active-set steps mend an inequality's guess, so long steps are enough. A curved cone has no bounds to
    // guess.
    const bool may_guess = termination.expansion && method_.step_length() >= tuning::long_step;
    const bool is_due = verdict || progress_.wants_polish(may_guess ? 0 : method_.affine_ratio());
    return program_.cones.empty() && is_due && passes_polished(termination, !verdict) ? Status::converged
                                                                                      : verdict;
  }

  /// Leaves the best point as the result.
  bool passes_polished(Termination& termination, bool is_needed) {
    const auto passes = [&] { return termination.check(reductions_.postsolve(point_)) == Status::converged; };
    const bool is_inequality = termination.expansion != nullptr;
    const double margin = !is_inequality            ? 0
                          : progress_.has_stalled() ? tuning::margin_after_stall
                                                    : tuning::margin_of_active_bound;
    progress_.note_polish();
    polish_.improve([&](const auto& hold) { method_.for_active_bounds(hold, margin); },
                    method_.regularisation(), system_, point_);
    bool has_passed = passes();
    double most = is_inequality && is_needed ? tuning::error_of_good_guess : 0;
    for (int count = 0;
         count < tuning::most_polishes && !has_passed && termination.result.worst_residual() < most;
         ++count) {
      most = termination.result.worst_residual() / 2;
      polish_.improve_from_signs(method_.regularisation(), system_, point_);
      has_passed = passes();
    }
    termination.prefer_best();
    return has_passed;
  }

  ReductionStack reductions_;
  const StackedProgram& program_ = reductions_.program();
  NewtonSystem<Cones> system_;
  PredictorCorrector<Cones> method_{program_, system_};
  InteriorPointProgress progress_{0, 0};
  Polish polish_{program_};
  ScaledPoint point_ = program_.origin();
  Eigen::VectorXd state_{2 * program_.n + program_.m};
  ReusableRun run_;
};

}  // namespace minty::detail
