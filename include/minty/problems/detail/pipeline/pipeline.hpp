// The solve of every linear, quadratic and cone program: `Pipeline::run_phases` is the whole algorithm. Its
// choices rest on counted work, never on the clock.
#pragma once

#include <minty/problems/detail/model/stacked_constraints.hpp>
#include <minty/problems/detail/pipeline/program.hpp>
#include <minty/problems/detail/pipeline/stage.hpp>

namespace minty::detail {

/// Runs phases under one budget, until one of them gives a verdict.
template <class P>
struct PhaseRunner {
  const P& policy;
  ProgramBudget& budget;
  SolverState& state;
  Verdict verdict = {};

  void phase(Phase name, const std::invocable auto& work) {
    if (!verdict) verdict = budget.run(name, work);
  }

  /// To find the number of `evaluations()`, a stage may have to order its factor.
  void first_order(Stage auto& stage, const std::invocable auto& evaluations) {
    Index most = 0;
    phase(Phase::ordering, [&] {
      most = evaluations();
      return Verdict();
    });
    if (most > 0) phase(Phase::first_order, [&] { return stage.first_order(policy, budget, most); });
  }

  void interior_point(Stage auto& stage, Formulation formulation) {
    phase(formulation == Formulation::direct ? Phase::interior_point : Phase::homogeneous, [&] {
      state.start_is_stale = true;
      return stage.interior_point(budget, formulation);
    });
  }
};

/// It points into itself, so it is neither copied nor moved.
template <Stage S>
class Pipeline final : public ProgramSolver, SolverState {
 public:
  Pipeline(ConvexModel given, const ProgramOptions& given_options)
      : SolverState(std::move(given), S::is_linear, given_options), whole_(*this, ReductionStack(scaled())) {
    update_warning();
  }

  const ProgramResult& solve(const auto& policy, ProgramBudget& budget) {
    if (termination.expansion) termination.expansion->forget();
    Status status = attempt(policy, budget);
    if (status == Status::unbounded) status = confirm_feasibility(policy, budget);
    for (const auto rows : {&ProgramResult::row_dual, &ProgramResult::row_certificate, &ProgramResult::slack})
      termination.statement.restore(termination.result.*rows);
    if (termination.expansion)
      status = termination.expansion->conclude(status, termination.result), update_warning();
    static_cast<Summary&>(termination.result) = budget.summary(status);
    return termination.result;
  }

 private:
  /// A phase is skipped once another has given a verdict. Here `unbounded` means only that there is a ray.
  Verdict run_phases(auto run, bool is_retry) {
    const bool newton = options.newton_finish;
    // The first-order method opens. From a warm start it often ends the solve.
    run.first_order(whole_, [&] { return whole_.opening_evaluations(); });
    if constexpr (requires { whole_.polish_start(run.budget); })
      run.phase(Phase::interior_point, [&] { return whole_.polish_start(run.budget); });

    std::optional<S> reduced;
    run.phase(Phase::presolve, [&] { return termination.check_columns(); });
    run.phase(Phase::presolve, [&] { return whole_.reduce(reduced); });
    S& stage = reduced ? *reduced : whole_;

    // Where the factor is expensive, the first-order method gets a share of that work first.
    if (newton || S::admm_shares_factor) {
      run.first_order(stage, [&] { return stage.evaluations_before_ordering(); });
      run.first_order(stage, [&] { return stage.evaluations_after_ordering(); });
    }
    // Most solves end in the first of these. The embedding also finds far solutions, and certificates.
    if (newton) run.interior_point(stage, Formulation::direct);
    if (newton) run.interior_point(stage, Formulation::homogeneous);
    if (!newton && reduced) run.first_order(stage, [] { return unlimited; });

    // A postsolve can lose digits, so the whole program gets a turn.
    const bool was_reduced = stage.is_reduced();
    reduced.reset();
    if (newton && was_reduced) run.interior_point(whole_, Formulation::homogeneous);
    if constexpr (requires { whole_.refine(); }) {
      if (run.verdict == Status::converged && run.budget.has_used_interior_point())
        run.verdict = run.budget.guarded(Phase::interior_point, [&] {
          whole_.refine();
          return run.verdict;
        });
    }

    // A scaling can misread the data.
    if (is_retry) return run.verdict;
    if (newton && (run.budget.has_used_interior_point() || run.verdict == Status::non_finite)) retry(run);

    // Last, the first-order method runs until it stalls: from the best point, and then from where it left
    // off, since the best point may be so large that rounding spoils it.
    if (!run.verdict && std::exchange(start_is_stale, false)) {
      const ScaledPoint own = std::exchange(start, termination.best());
      run.first_order(whole_, [] { return unlimited; });
      if (!run.verdict) start = own;
    }
    run.first_order(whole_, [] { return unlimited; });
    return run.verdict ? run.verdict : run.budget.agreed_limit();
  }

  /// Fills in the result, and leaves the start of the next solve.
  Status attempt(const auto& policy, ProgramBudget& budget, bool is_retry = false) {
    termination.begin(start, budget);
    budget.watch(handler, termination.result);
    start_is_stale = false;
    PhaseRunner<std::remove_cvref_t<decltype(policy)>> run{policy, budget, *this};
    const Status status = termination.conclude(run_phases(run, is_retry).value_or(Status::stalled));
    is_first_solve = false;
    is_warm = status == Status::converged || is_undecided(status);
    // A point that runs off to infinity is no start.
    if (!is_warm) termination.make_cold(start);
    const ProgramResult& result = termination.result;
    if (is_warm && start_is_stale) scaled().scale(result.x, result.row_dual, result.bound_dual, start);
    return status;
  }

  /// The same phases under other scalings, from cold starts. Last they run on the constraints alone, since an
  /// objective can drive the iterates off faster than a certificate forms.
  void retry(auto& run) {
    const bool is_nonlinear = scaled().nonlinear != nullptr;
    ScalingChoice by_end{ScalingChoice::Kind::by_slack, termination.result.slack, termination.result.x};
    const auto is_over = [&] {
      if (!run.verdict) run.verdict = run.budget.agreed_limit();
      return run.verdict && run.verdict != Status::non_finite;
    };
    const auto attempt_on = [&](Pipeline&& other, bool is_same_problem) {
      if (is_same_problem && !is_nonlinear && other.scaled().is_scaled_like(scaled())) return;
      const Status status = other.attempt(run.policy, run.budget, true);
      run.budget.watch(handler, termination.result);
      by_end.slack = other.termination.result.slack, by_end.x = other.termination.result.x;
      if (is_undecided(status) || status == Status::non_finite ||
          (status == Status::converged && !is_same_problem))
        return;
      run.verdict = status;
      termination.result = other.termination.result;
      start_is_stale = true;
    };
    for (const ScalingChoice::Kind kind : ScalingChoice::others) {
      const bool follows = kind == by_end.kind;
      if (!is_over() && (!follows || by_end.slack.size() > 0 || is_nonlinear))
        attempt_on({termination.with(termination.statement.given(), follows ? by_end : ScalingChoice{kind}),
                    options},
                   true);
    }
    if (!is_over() && !termination.seeks_feasibility())
      attempt_on({termination.feasibility_problem(), options}, false);
  }

  /// An infeasible model can have a ray too, and a point far out on it hides its violations in rounding. So
  /// the constraints are solved by themselves, with what is left of the budget.
  Status confirm_feasibility(const auto& policy, ProgramBudget& budget) {
    const double length = termination.result.ray.stableNorm();
    const Eigen::VectorXd ray = termination.result.ray / length;
    const Eigen::VectorXd certificate = termination.result.row_certificate / length;
    termination.result.ray.setZero(), termination.result.row_certificate.setZero();
    if (const Verdict limit = budget.agreed_limit()) return *limit;
    ProgramOptions strict = options;
    strict.stopping = Stopping::entrywise;
    Pipeline search(termination.feasibility_problem(), strict);
    const Status status = search.attempt(policy, budget);
    termination.result = search.termination.result;
    termination.measure_result();
    if (status == Status::converged)
      termination.result.ray = ray, termination.result.row_certificate = certificate;
    return status == Status::converged ? Status::unbounded : status;
  }

  // What a `Program` does between solves.

  Model& model() override { return termination.statement.given(); }

  void read_vectors() override {
    termination.read_vectors();
    update_warning();
  }

  std::string_view warning() const override {
    return noise_warning_.empty() ? termination.warning() : noise_warning_;
  }

  std::string warning(const RowName& row_name, std::string_view option) const override {
    const std::string of_rows = noise_warning(termination.statement.ambiguous_rows(), row_name, option);
    std::string text(termination.warning());
    return text.append(text.empty() || of_rows.empty() ? "" : "\n").append(of_rows);
  }

  void start_from(const VectorView& x, const VectorView& row_dual, const VectorView& bound_dual) override {
    termination.statement.restate(start_dual_ = row_dual);
    scaled().scale(x, start_dual_, bound_dual, start);
    is_warm = !x.isZero(0) || !row_dual.isZero(0) || !bound_dual.isZero(0);
    if (!is_warm) termination.make_cold(start);
  }

  std::unique_ptr<ProgramSolver> rebuilt(Model changed, bool has_new_hessian,
                                         const VectorField* new_field) const override {
    ProgramResult point = termination.result;
    scaled().unscale(start, point.x, point.row_dual, point.bound_dual);
    termination.statement.restore(point.row_dual);
    ConvexModel given =
        termination.with(completed(std::move(changed)), {.x = is_warm ? point.x : Eigen::VectorXd()});
    if (given.field)
      given.field = std::make_shared<VectorField>(new_field != nullptr ? *new_field : *given.field);
    if (has_new_hessian) given.make_convex();
    auto next = std::make_unique<Pipeline>(std::move(given), options);
    if (is_warm) next->start_from(point.x, point.row_dual, point.bound_dual);
    next->is_first_solve = is_first_solve;
    next->whole_.inherit(whole_);
    return next;
  }

  const ScaledModel& scaled() const { return termination.scaled(); }

  void update_warning() {
    noise_warning_.clear();
    if (!termination.statement.ambiguous_rows().empty())
      noise_warning_ = warning([](Index i) { return std::to_string(i); }, "ProgramOptions::drop_noise_rows");
  }

  S whole_;
  std::string noise_warning_;  // Empty, or the whole warning if it names rows.
  Eigen::VectorXd start_dual_ = termination.result.row_dual;
};

template <class S>
std::unique_ptr<ProgramSolver> make_solver(Model model, const std::vector<ConeConstraint>& constraints,
                                           const ProgramOptions& options,
                                           std::shared_ptr<VectorField> field) {
  ConvexModel given{.model = completed(std::move(model)), .field = std::move(field)};
  if constexpr (requires { S::expand; }) given.expand = S::expand;
  require(!S::is_linear || given.model.P.nonZeros() == 0,
          "the model has a P, so it needs QuadraticProgram, not LinearProgram");
  given.make_convex();
  if constexpr (requires { S::geometry; }) {
    given.cones = stack_constraints(given.model, constraints);
    given.geometry = *S::geometry;
  }
  return std::make_unique<Pipeline<S>>(std::move(given), options);
}

template <class S, class P>
const ProgramResult& solve_program(ProgramSolver& solver, const P& policy, ProgramBudget& budget) {
  return static_cast<Pipeline<S>&>(solver).solve(policy, budget);
}

}  // namespace minty::detail
