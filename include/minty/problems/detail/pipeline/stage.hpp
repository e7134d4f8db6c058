// A stage is the whole scaled program, or a reduction of it, with the memory of the methods that work on it.
// Each kind of program has its own: it names the methods and the reductions, and estimates their work in
// multiplications. The order in which they run is the pipeline's.
#pragma once

#include <minty/problems/detail/first_order/first_order.hpp>
#include <minty/problems/detail/interior_point/interior_point.hpp>
#include <minty/problems/detail/reductions/presolve/presolved.hpp>

namespace minty::detail {

/// What the stages of one program share.
struct SolverState {
  SolverState(ConvexModel given, bool linear, const ProgramOptions& given_options)
      : termination(std::move(given), linear, given_options), options(given_options) {
    termination.make_cold(start);
  }

  InterruptCheck interrupt() { return InterruptCheck(handler); }

  /// On a reduced program, a first-order method leaves `start` behind.
  Verdict run(auto& first_order, const auto& policy, ProgramBudget& budget, Index most) {
    start_is_stale = start_is_stale || !first_order.reductions.empty();
    return first_order.run(policy, budget, termination, start, most);
  }

  Termination termination;
  ProgramOptions options;
  InterruptHandler handler;
  ScaledPoint start = termination.scaled().origin();  // The first-order method's, on the whole program.
  bool start_is_stale = false;  // Other methods have run since, so the best point may not be on its path.
  bool is_first_solve = true;
  bool is_warm = false;
  double cone_work = infinity;  // Of a cone program's latest interior-point run.
};

/// Each also has `first_order(policy, budget, evaluations)`. Like `reduce` and `interior_point`, that returns
/// a verdict if the solve is over.
template <class T>
concept Stage = requires(T& stage, SolverState& state, ReductionStack& reductions, std::optional<T>& reduced,
                         ProgramBudget& budget) {
  T(state, reductions);
  { T::is_linear } -> std::convertible_to<bool>;
  // Whether the first-order method can use the factor, and so weighs it even with no interior-point method.
  { T::admm_shares_factor } -> std::convertible_to<bool>;
  { stage.is_reduced() } -> std::same_as<bool>;
  // Keeps what a solver of other data with the same sizes has learned.
  stage.inherit(std::as_const(stage));
  // The evaluations with which a solve opens.
  { stage.opening_evaluations() } -> std::same_as<Index>;
  // Makes the reduced stage, if a reduction applies.
  { stage.reduce(reduced) } -> std::same_as<Verdict>;
  // The evaluations that are worth a try before the ordering of the Newton system, and after it.
  { stage.evaluations_before_ordering() } -> std::same_as<Index>;
  { stage.evaluations_after_ordering() } -> std::same_as<Index>;
  { stage.interior_point(budget, Formulation::direct) } -> std::same_as<Verdict>;
};

/// The first-order method's share of this work, in evaluations. Too few would seldom end a solve.
inline Index evaluations_for_share(double work, double evaluation_work, double fewest) {
  const double evaluations = tuning::first_order_share * work / evaluation_work;
  return evaluations < fewest ? 0 : evaluations < 1e15 ? static_cast<Index>(evaluations) : unlimited;
}

/// Of a whole run of the interior-point method. It is infinite if the factor is too large.
inline double interior_point_work(const StackedProgram& program, const SparseLdlt<double>& factor) {
  return tuning::usual_iterations *
         (factor.factor_work() + tuning::solves_per_iteration * factor.solve_work() +
          tuning::passes_per_iteration * program.pass_work());
}

/// Adds presolve to the stack, if it saves more than this share of a pass and leaves a variable or a cone.
inline Verdict presolve(ReductionStack& reductions, SolverState& state, double least_saving = 0) {
  const StackedProgram& original = reductions.program();
  const auto presolved = std::make_shared<Presolved>(original, reduced(original, state.interrupt()));
  if (const auto ray = presolved->point_along_certificate()) {
    const ScaledPoint& whole = reductions.postsolve(*ray);
    if (state.termination.proves_infeasible(whole.dual)) return Status::infeasible;
  }
  const StackedProgram& rest = presolved->program();
  if (rest.n == 0 && rest.cones.empty()) {
    const Verdict verdict =
        state.termination.check(reductions.postsolve(presolved->postsolve(rest.origin())));
    return verdict == Status::converged ? verdict : std::nullopt;
  }
  if (rest.pass_work() < (1 - least_saving) * original.pass_work()) reductions.push(presolved);
  return std::nullopt;
}

}  // namespace minty::detail
