// The budget of a program's solve, with its observer. Both can end a phase, also in the middle of long work.
#pragma once

#include <minty/core/detail/interrupt_check.hpp>
#include <minty/core/detail/sharing.hpp>
#include <minty/problems/detail/pipeline/budget.hpp>
#include <minty/problems/program.hpp>

namespace minty::detail {

/// What the observer of a program sees.
class ProgramStep {
 public:
  Index count() const { return so_far_.iterations; }
  double residual() const { return so_far_.residual; }
  double seconds() const { return so_far_.seconds; }
  Phase phase() const { return phase_; }
  const Eigen::VectorXd& x() const { return result_->x; }
  double objective() const { return result_->objective; }
  double primal_residual() const { return result_->primal_residual; }
  double dual_residual() const { return result_->dual_residual; }
  double gap() const { return result_->gap; }

 private:
  friend class ProgramBudget;

  Summary so_far_;
  Phase phase_ = Phase::first_order;
  const ProgramResult* result_ = nullptr;
};

class ProgramBudget : public Budget {
 public:
  /// The observer's type is erased, so that the methods are compiled once for all observers.
  template <class Observer>
  ProgramBudget(const Options& options, Observer& observer, Sharing sharing = {})
      : Budget(options),
        sharing_(std::move(sharing)),
        observer_(&observer),
        consult_([](const void* erased, const ProgramStep& step) {
          return consult(*static_cast<Observer*>(const_cast<void*>(erased)), step);
        }) {
    validate(options);
  }

  bool has_used_interior_point() const { return spent().inner_iterations > 0; }

  /// From now on the observer sees this result, and the limits act wherever the handler is polled.
  void watch(InterruptHandler& handler, const ProgramResult& result) {
    handler = {.ask = [](void* budget) { return static_cast<ProgramBudget*>(budget)->ask(); },
               .context = this,
               .limit = [](void* budget) { return static_cast<ProgramBudget*>(budget)->limit_reached(); }};
    handler_ = &handler;
    step_.result_ = &result;
  }

  /// Returns the verdict of `work()`, or what has interrupted it.
  Verdict guarded(Phase phase, const std::invocable auto& work) {
    step_.phase_ = phase;
    try {
      return work();
    } catch (const Interruption& interruption) {
      return interruption.status;
    }
  }

  /// The same, unless a limit has been reached. The first evaluation needs no budget.
  Verdict run(Phase phase, const std::invocable auto& work) {
    const Verdict limit = spent().iterations > 0 ? agreed_limit() : std::nullopt;
    return limit ? limit : guarded(phase, work);
  }

  /// A limit that has been reached, or the observer's request to stop. The processes that share a program
  /// agree on it.
  Verdict agreed_limit() const {
    const Verdict own = reply_ ? reply_ : limit_reached();
    const auto code = static_cast<int>(sharing_.largest(own ? static_cast<int>(*own) : -1));
    return code < 0 ? std::nullopt : Verdict(static_cast<Status>(code));
  }

  /// Returns the observer's reply.
  Verdict show(const auto& step) {
    step_.so_far_.iterations = spent().iterations + step.count();
    step_.so_far_.residual = step.residual();
    handler_->work = 0;
    return show_again();
  }

  /// For a step that is not checked. After enough `work` the observer sees it, with the latest point that
  /// was.
  Verdict show_now_and_then(const auto& step, double work) {
    return (handler_->work += work) < InterruptHandler::period ? std::nullopt : show(step);
  }

 private:
  Verdict show_again() {
    step_.so_far_.seconds = summary({}).seconds;
    return reply_ = consult_(observer_, step_);
  }

  Verdict ask() { return show_again() ? reply_ : limit_reached(); }

  Sharing sharing_;
  ProgramStep step_;
  InterruptHandler* handler_ = nullptr;
  Verdict reply_;
  const void* observer_;
  Verdict (*consult_)(const void*, const ProgramStep&);
};

}  // namespace minty::detail
