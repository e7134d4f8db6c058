// The plan of one solve of a linear or a quadratic program:
//   1. if a quadratic program's factor would be dear, a method that needs none gets a share of its work;
//   2. the first-order method opens, briefly from a cold start and at length from a warm one;
//   3. a first solve is presolved;
//   4. if barrier steps would be dear, the first-order method gets a share of their work;
//   5. barrier steps finish;
//   6. if they fail, they start anew on the whole program, and then the first-order method goes on to the
//      limit.
// Work is counted in multiplications, so the clock decides nothing.
#pragma once

#include <minty/problems/detail/programs/analysis.hpp>
#include <minty/problems/detail/programs/first_order.hpp>
#include <minty/problems/detail/programs/pdhg/pdhg_method.hpp>

namespace minty::detail {

/// It points into itself, so it is neither copied nor moved.
template <class Method>
class ProgramSolver {
 public:
  /// `earlier` solved a model of the same sizes. Its latest point, steps and ordering carry over.
  ProgramSolver(ConvexModel given, const ProgramOptions& setup, const ProgramSolver* earlier)
      : referee_(std::move(given), Method::linear, setup.stopping),
        setup_(setup),
        point_(scaled().origin()),
        analysis_(scaled(), Pulse(listener_), earlier != nullptr ? earlier->order() : Eigen::VectorXi()) {
    if (earlier == nullptr) return;
    if constexpr (Method::linear)
      setting_.weight =
          earlier->first_order_ ? earlier->first_order_->method.weight() : earlier->setting_.weight;
    ProgramResult& start = referee_.result;
    earlier->scaled().unscale(earlier->point_, start.x, start.row_dual, start.bound_dual);
    start_from(start.x, start.row_dual, start.bound_dual);
    has_solved_ = earlier->has_solved_;
  }

  const Model& model() const { return referee_.model(); }
  const Convexity& convexity() const { return referee_.convexity(); }
  const ProgramOptions& setup() const { return setup_; }
  void change_vectors(const auto& change) { referee_.change_vectors(change); }

  void start_from(const auto& x, const auto& row_dual, const auto& bound_dual) {
    scaled().scale(x, row_dual, bound_dual, point_);
    is_warm_ = !x.isZero(0) || !row_dual.isZero(0) || !bound_dual.isZero(0);
  }

  const ProgramResult& solve(const auto& policy, const Options& options, auto& observer) {
    Course course(options, observer, scaled().sharing);
    Status status = run(policy, course, false);
    if (status == Status::unbounded) status = settle_feasibility(policy, course);
    static_cast<Summary&>(referee_.result) = course.summary(status);
    return referee_.result;
  }

 private:
  /// Enough to end where the origin is a solution, and to give the method the memory of its later runs.
  static constexpr Index cold_opening = 10;
  /// Beyond this work in a pass, a second layout for PDHG, of the whole program, is not worth its memory.
  static constexpr double most_work_to_open = 1e5;

  const ScaledModel& scaled() const { return referee_.scaled(); }

  Eigen::VectorXi order() const {
    if constexpr (!Method::linear) {
      if (first_order_) return first_order_->method.kkt().factor().order();
    }
    return {};
  }

  /// Here `unbounded` means only that there is an improving ray.
  Status run(const auto& policy, Course& course, bool seeks_feasibility) {
    referee_.begin(point_, course.tolerance(), course.threads(), seeks_feasibility);
    course.attend(listener_, referee_.result);
    setting_.threads = referee_.threads();
    has_left_first_order_ = has_tried_presolved_ = false;
    Verdict verdict;
    try {
      if constexpr (!Method::is_shared) verdict = follow_plan(policy, course);
      while (!verdict) verdict = resume_first_order(policy, course, Course::unlimited);
    } catch (const Interruption& interruption) {
      verdict = interruption.status;
    }
    conclude(*verdict);
    return *verdict;
  }

  Verdict follow_plan(const auto& policy, Course& course) {
    const bool presolves = !std::exchange(has_solved_, true) && setup_.presolve;
    const bool is_warm = std::exchange(is_warm_, true);
    if constexpr (!Method::linear) {
      if (const Verdict verdict = first_order_ ? std::nullopt : run_matrix_free(policy, course))
        return verdict;
    }
    if (Method::linear && presolves && !is_warm && scaled().pass_work() > most_work_to_open) {
      if (referee_.finds_improving_column()) return Status::unbounded;
    } else if (presolves || setup_.newton_finish) {
      const Index opening = is_warm ? Method::warm_opening : cold_opening;
      if (const Verdict verdict = resume_first_order(policy, course, opening)) return verdict;
    }
    return presolves ? presolve_and_solve(policy, course) : solve_whole(policy, course);
  }

  /// Unless it ends the solve, the factor goes to the first-order method, for good.
  Verdict run_matrix_free(const auto& policy, Course& course) {
    const auto advance = [&](Index most) {
      if (!matrix_free_) matrix_free_.emplace(WayBack(), scaled(), setting_);
      return matrix_free_->run(policy, course, referee_, point_, most);
    };
    if (const Verdict verdict = analysis_.is_dear() ? analysis_.lead_by_pdhg(advance) : std::nullopt)
      return verdict;
    matrix_free_.reset();
    first_order_.emplace(WayBack(), scaled(), std::move(analysis_.kkt()));
    return std::nullopt;
  }

  Verdict resume_first_order(const auto& policy, Course& course, Index most) {
    if (std::exchange(has_left_first_order_, false)) point_ = referee_.best();
    if constexpr (Method::linear) {
      if (!first_order_) first_order_.emplace(WayBack(), scaled(), setting_);
    }
    return first_order_->run(policy, course, referee_, point_, most);
  }

  KktSystem<double>& kkt() {
    if constexpr (Method::linear) {
      return analysis_.kkt();
    } else {
      return first_order_->method.kkt();
    }
  }

  Verdict lead_on_whole(const auto& policy, Course& course) {
    const auto advance = [&](Index most) { return resume_first_order(policy, course, most); };
    if constexpr (Method::linear) {
      return analysis_.lead_by_pdhg(advance);
    } else {
      const Index most = Analysis::lead(scaled(), kkt().factor(), Method::evaluation_work(kkt().factor()));
      return most > 0 ? advance(most) : std::nullopt;
    }
  }

  Verdict solve_whole(const auto& policy, Course& course) {
    if (!setup_.newton_finish) return std::nullopt;
    if (const Verdict verdict = lead_on_whole(policy, course)) return verdict;
    if (!finish_) finish_.emplace(scaled(), kkt());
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
    Presolved presolved(scaled(), reduced(scaled(), Pulse(listener_)));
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
    Analysis analysis(program, Pulse(listener_));
    const Verdict verdict = lead_on_presolved(policy, course, presolved, analysis);
    if (verdict || !setup_.newton_finish || !analysis.kkt().factor().fits()) return verdict;
    return Finish(program, analysis.kkt(), WayBack(presolved)).run(course, referee_, SizeGuess::usual);
  }

  /// The reductions have changed the lengths of the lines, so the first-order method needs a new scaling.
  Verdict lead_on_presolved(const auto& policy, Course& course, Presolved& presolved, Analysis& analysis) {
    const StackedProgram& program = presolved.program();
    if constexpr (Method::linear) {
      std::optional<FirstOrder<Method>> method;
      ScaledPoint point;
      const auto advance = [&](Index most) {
        if (!method) {
          method.emplace(
              WayBack::for_first_order(presolved), program,
              PdhgSetting{
                  .pulse = Pulse(listener_), .threads = referee_.threads(), .is_equilibrated = false});
          point = presolved.restricted(point_);
        }
        return method->run(policy, course, referee_, point, most);
      };
      return setup_.newton_finish ? analysis.lead_by_pdhg(advance) : advance(Course::unlimited);
    } else {
      const SparseLdlt<double>& factor = analysis.kkt().factor();
      if (!factor.fits()) return std::nullopt;
      const Index most = setup_.newton_finish
                             ? Analysis::lead(program, factor, Method::evaluation_work(factor))
                             : Course::unlimited;
      if (most == 0) return std::nullopt;
      const ScaledModel rescaled(model_of(program), false);
      FirstOrder<Method> method(
          WayBack::for_first_order(presolved, &rescaled), rescaled,
          KktSystem<double>(rescaled.p, rescaled.a, factor.order(), {Pulse(listener_)}));
      ScaledPoint point = presolved.restricted(point_);
      const ScaledPoint start = point;
      rescaled.scale(start.x, start.dual.tail(program.m), start.dual.head(program.n), point);
      return method.run(policy, course, referee_, point, most);
    }
  }

  /// Fills in the result, and leaves the start of the next solve.
  void conclude(Status status) {
    const bool at_limit = is_at_limit(status);
    if (at_limit) referee_.prefer_best();
    if (status != Status::converged) referee_.measure_result();
    if (at_limit || status == Status::converged) {
      if (has_left_first_order_) referee_.scale_result(point_);
      return;
    }
    // A point that runs off to infinity is no start.
    point_.x.setZero();
    point_.dual.setZero();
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
    ProgramSolver search({std::move(constraints), {}, scaled().sharing}, setup, nullptr);
    const Status status = search.run(policy, course, true);
    referee_.result = search.referee_.result;
    referee_.measure_result();
    if (status != Status::converged) return status;
    referee_.result.ray = referee_.ray().stableNormalized();
    return Status::unbounded;
  }

  Referee referee_;
  ProgramOptions setup_;
  ScaledPoint point_;  // Of the first-order method, and the start of the next solve.
  Listener listener_;
  PdhgSetting setting_{.pulse = Pulse(listener_)};
  Analysis analysis_;
  std::optional<FirstOrder<Method>> first_order_;
  std::optional<FirstOrder<typename Method::MatrixFree>> matrix_free_;
  std::optional<Finish> finish_;
  bool has_solved_ = false;
  bool is_warm_ = false;
  bool has_tried_presolved_ = false;
  bool has_left_first_order_ = false;  // Then the best point may not be on its path.
};

}  // namespace minty::detail
