// The plan of one solve of a linear or a quadratic program:
//   1. the first-order method opens, briefly from a cold start and at length from a warm one;
//   2. a first solve is presolved;
//   3. if barrier steps would be dear, the first-order method gets a share of their work;
//   4. barrier steps finish;
//   5. if they fail, they start anew on the whole program, and then the first-order method goes on to the
//   limit.
// Work is counted in multiplications, so the clock decides nothing.
#pragma once

#include <minty/problems/detail/programs/barrier/finish.hpp>
#include <minty/problems/detail/programs/barrier/kkt_order.hpp>
#include <minty/problems/detail/programs/first_order.hpp>

namespace minty::detail {

/// It points into itself, so it is neither copied nor moved.
template <class Method>
class ProgramSolver {
 public:
  /// `earlier` solved a model of the same sizes. Its latest point, steps and analysis carry over.
  ProgramSolver(ConvexModel given, const ProgramOptions& setup, const ProgramSolver* earlier)
      : referee_(std::move(given), Method::linear, setup.stopping),
        first_order_(scaled(), earlier != nullptr ? &earlier->first_order_ : nullptr),
        setup_(setup),
        kkt_(first_order_.method.kkt_to_lend()) {
    if (earlier == nullptr) return;
    ProgramResult& start = referee_.result;
    earlier->scaled().unscale(earlier->first_order_.point, start.x, start.row_dual, start.bound_dual);
    start_from(start.x, start.row_dual, start.bound_dual);
    has_solved_ = earlier->has_solved_;
  }

  const Model& model() const { return referee_.model(); }
  const Convexity& convexity() const { return referee_.convexity(); }
  const ProgramOptions& setup() const { return setup_; }
  void change_vectors(const auto& change) { referee_.change_vectors(change); }

  void start_from(const auto& x, const auto& row_dual, const auto& bound_dual) {
    scaled().scale(x, row_dual, bound_dual, first_order_.point);
    is_warm_ = !x.isZero(0) || !row_dual.isZero(0) || !bound_dual.isZero(0);
  }

  const ProgramResult& solve(const auto& policy, const Options& options, auto& observer) {
    Course course(options, observer);
    Status status = run(policy, course, false);
    if (status == Status::unbounded) status = settle_feasibility(policy, course);
    static_cast<Summary&>(referee_.result) = course.summary(status);
    return referee_.result;
  }

 private:
  /// Enough to end where the origin is a solution, and to give the method the memory of its later runs.
  static constexpr Index cold_opening = 10;

  const ScaledModel& scaled() const { return referee_.scaled(); }

  /// Here `unbounded` means only that there is an improving ray.
  Status run(const auto& policy, Course& course, bool seeks_feasibility) {
    referee_.begin(first_order_.point, course.tolerance(), seeks_feasibility);
    const bool presolves = !std::exchange(has_solved_, true) && setup_.presolve;
    const Index opening = std::exchange(is_warm_, true) ? Method::warm_opening : cold_opening;
    has_left_first_order_ = has_tried_presolved_ = false;
    Verdict verdict;
    if (presolves || setup_.newton_finish) verdict = first_order_.run(policy, course, referee_, opening);
    if (!verdict) verdict = presolves ? presolve_and_solve(policy, course) : solve_whole(policy, course);
    while (!verdict) verdict = resume_first_order(policy, course, Course::unlimited);
    conclude(*verdict);
    return *verdict;
  }

  Verdict resume_first_order(const auto& policy, Course& course, Index most) {
    if (std::exchange(has_left_first_order_, false)) first_order_.point = referee_.best();
    return first_order_.run(policy, course, referee_, most);
  }

  /// The evaluations that the first-order method gets before barrier steps. Too few would seldom end a solve.
  static Index lead(const StackedProgram& program, const SparseLdlt<double>& factor) {
    constexpr double share = 0.25;
    constexpr double fewest = 2000;
    if (!factor.fits()) return Course::unlimited;
    const double evaluations =
        share * Finish::expected_work(program, factor) / Method::evaluation_work(program, factor);
    return evaluations < fewest ? 0 : static_cast<Index>(evaluations);
  }

  Verdict solve_whole(const auto& policy, Course& course) {
    if (!setup_.newton_finish) return std::nullopt;
    if (kkt_ == nullptr) kkt_ = &own_kkt_.emplace(barrier_system(scaled()));
    if (const Index most = lead(scaled(), kkt_->factor()); most > 0) {
      if (const Verdict verdict = resume_first_order(policy, course, most)) return verdict;
    }
    if (!finish_) finish_.emplace(scaled(), *kkt_);
    has_left_first_order_ = true;
    Verdict verdict;
    if (!has_tried_presolved_) verdict = finish_->run(course, referee_, SizeGuess::usual);
    if (!verdict && (has_tried_presolved_ || scaled().has_noise()))
      verdict = finish_->run(course, referee_, SizeGuess::tiny);
    if (!verdict) verdict = finish_->run(course, referee_, SizeGuess::huge);
    return verdict;
  }

  /// Each of the two forms of the program gets its turn if the other fails.
  Verdict presolve_and_solve(const auto& policy, Course& course) {
    const bool is_promising = reducible_share(scaled()) > Method::least_reduction / 2;
    Verdict verdict;
    if (is_promising) verdict = solve_presolved(policy, course, Method::least_reduction);

    if (!verdict) verdict = solve_whole(policy, course);
    if (!verdict && !has_tried_presolved_ && setup_.newton_finish)
      verdict = solve_presolved(policy, course, 0);
    return verdict;
  }

  Verdict solve_presolved(const auto& policy, Course& course, double least_reduction) {
    Presolved presolved(scaled(), reduced(scaled()));
    const StackedProgram& program = presolved.program();
    if (const auto far = presolved.far_point(); far && referee_.test_rays(scaled().origin().x, far->dual))
      return Status::infeasible;
    if (const Verdict limit = course.limit_reached()) return limit;
    if (program.pass_work() >= (1 - least_reduction) * scaled().pass_work()) return std::nullopt;
    has_left_first_order_ = has_tried_presolved_ = true;
    if (program.n == 0) {
      const bool is_solved = referee_.measure(presolved.restored(program.origin())) == Status::converged;
      return is_solved ? Status::converged : course.limit_reached();
    }
    if (!setup_.newton_finish) return run_presolved(policy, course, presolved, Course::unlimited);
    KktSystem<double> kkt = barrier_system(program);
    if (const Index most = lead(program, kkt.factor()); most > 0) {
      const Verdict verdict = run_presolved(policy, course, presolved, most);
      if (verdict || !kkt.factor().fits()) return verdict;
    }
    return Finish(program, kkt, WayBack(presolved)).run(course, referee_, SizeGuess::usual);
  }

  /// The reductions have changed the lengths of the lines, so the first-order method needs a new scaling.
  Verdict run_presolved(const auto& policy, Course& course, Presolved& presolved, Index most) {
    const ScaledModel rescaled(model_of(presolved.program()), Method::linear);
    FirstOrder<Method> method(rescaled, nullptr, WayBack(presolved, rescaled));
    const ScaledPoint start = presolved.restricted(first_order_.point);
    rescaled.scale(start.x, start.dual.tail(rescaled.m), start.dual.head(rescaled.n), method.point);
    return method.run(policy, course, referee_, most);
  }

  /// Fills in the result, and leaves the start of the next solve.
  void conclude(Status status) {
    const bool at_limit =
        status == Status::iteration_limit || status == Status::time_limit || status == Status::stopped;
    if (at_limit) referee_.prefer_best();
    if (status != Status::converged) referee_.measure_result();
    if (at_limit || status == Status::converged) {
      if (has_left_first_order_) referee_.scale_result(first_order_.point);
      return;
    }
    // A point that runs off to infinity is no start.
    first_order_.point.x.setZero();
    first_order_.point.dual.setZero();
    is_warm_ = false;
  }

  /// An infeasible model can have a ray too, and a point far out on it hides its violations in rounding. So
  /// the constraints are solved by themselves, with what is left of the limits.
  Status settle_feasibility(const auto& policy, Course& course) {
    if (const Verdict limit = course.limit_reached()) return *limit;
    Model constraints = model();
    constraints.cost.setZero();
    constraints.P.setZero();
    ProgramOptions setup = setup_;
    setup.stopping = Stopping::entrywise;
    ProgramSolver search({std::move(constraints), {}}, setup, nullptr);
    const Status status = search.run(policy, course, true);
    referee_.result = search.referee_.result;
    referee_.measure_result();
    if (status != Status::converged) return status;
    referee_.result.ray = referee_.ray().stableNormalized();
    return Status::unbounded;
  }

  Referee referee_;
  FirstOrder<Method> first_order_;
  ProgramOptions setup_;
  KktSystem<double>* kkt_;  // For the finish of the whole program: the method's, or else `own_kkt_`.
  std::optional<KktSystem<double>> own_kkt_;
  std::optional<Finish> finish_;
  bool has_solved_ = false;
  bool is_warm_ = false;
  bool has_tried_presolved_ = false;
  bool has_left_first_order_ = false;  // Then the best point may not be on its path.
};

}  // namespace minty::detail
