// One solve of a linear or a quadratic program. The first-order method runs under the user's policy. If it is
// slow, it takes turns with a Newton finish, which gets a fixed multiple of the work that it has had. Work is
// counted in multiplications, so the clock decides nothing. Whichever first passes the judge ends the solve.
#pragma once

#include <minty/core/detail/reusable_run.hpp>
#include <minty/policies/proximal_point.hpp>
#include <minty/problems/detail/programs/newton_finish.hpp>
#include <minty/problems/detail/programs/ray_judge.hpp>
#include <minty/problems/program.hpp>

namespace minty::detail {

struct ConvexModel {
  Model model;
  Convexity convexity;
};

template <class Step>
class ProgramStep : public ProblemStep<Step> {
 public:
  /// `before` is what earlier runs of this solve have used.
  ProgramStep(const Step& step, const ProgramResult& result, const Summary& before)
      : ProblemStep<Step>(step), result_(&result), before_(&before) {}

  Index count() const { return before_->iterations + ProblemStep<Step>::count(); }
  double seconds() const { return before_->seconds + ProblemStep<Step>::seconds(); }
  const Eigen::VectorXd& x() const { return result_->x; }
  double objective() const { return result_->objective; }
  double primal_residual() const { return result_->primal_residual; }
  double dual_residual() const { return result_->dual_residual; }
  double gap() const { return result_->gap; }

 private:
  const ProgramResult* result_;
  const Summary* before_;
};

/// It points into itself, so it is neither copied nor moved.
template <class Method>
class ProgramSolver {
 public:
  /// `earlier` solved a model of the same sizes. Its latest point, steps and analysis carry over.
  ProgramSolver(ConvexModel given, const ProgramOptions& setup, const ProgramSolver* earlier)
      : model_(std::move(given.model)),
        convexity_(std::move(given.convexity)),
        scaled_(model_, Method::linear),
        units_(scaled_),
        method_(scaled_, earlier != nullptr ? &earlier->method_ : nullptr),
        judge_(scaled_.n, scaled_.m, Method::linear, setup.stopping),
        rays_(scaled_.n, scaled_.m),
        point_(scaled_.origin()),
        earlier_point_(point_),
        state_(method_.splitting().initial_state()),
        newton_state_(2 * scaled_.n + scaled_.m),
        move_(scaled_.n),
        dual_move_(scaled_.m),
        setup_(setup) {
    result_.x = result_.bound_dual = result_.ray = point_.x;
    result_.row_dual = result_.row_certificate = Eigen::VectorXd::Zero(scaled_.m);
    if (earlier != nullptr) {
      earlier->scaled_.unscale(earlier->point_, result_.x, result_.row_dual, result_.bound_dual);
      start_from(result_.x, result_.row_dual, result_.bound_dual);
    }
  }

  const Model& model() const { return model_; }
  const Convexity& convexity() const { return convexity_; }
  const ProgramOptions& setup() const { return setup_; }

  void change_vectors(const auto& change) {
    change(model_);
    scaled_.read_vectors(model_);
    units_are_stale_ = true;
  }

  void start_from(const auto& x, const auto& row_dual, const auto& bound_dual) {
    scaled_.scale(x, row_dual, bound_dual, point_);
  }

  template <class P>
  const ProgramResult& solve(const P& policy, const Options& options, auto& observer) {
    run(policy, options, observer);
    if (result_.status == Status::unbounded) settle_feasibility(policy, options, observer);
    return result_;
  }

 private:
  /// Here `unbounded` means only that there is an improving ray.
  template <class P>
  void run(const P& policy, Options options, auto& observer) {
    if (std::exchange(units_are_stale_, false)) units_.update(scaled_);
    tolerance_ = options.tolerance.value_or(1e-6);
    if (!options.check_interval) options.check_interval = method_.check_interval();
    result_.ray.setZero();
    result_.row_certificate.setZero();
    if (newton_) newton_->reset_accounts();
    least_error_ = newton_error_ = newton_mean_ = infinity;
    next_ray_test_ = 2;
    next_turn_ = method_.least_work_before_finish();
    earlier_point_ = point_;
    method_.load(point_, state_);
    static_cast<Summary&>(result_) = run_.solve(method_.splitting(), policy, state_, options,
                                                [&](const auto& step) { return check(step, observer); });
    result_.inner_iterations = newton_ ? newton_->steps() : 0;

    const Status status = result_.status;
    const bool at_limit =
        status == Status::iteration_limit || status == Status::time_limit || status == Status::stopped;
    if (at_limit && newton_error_ < judge_.by_norms().worst()) measure_newton(newton_state_);
    if (status != Status::converged) measure_result(infinity);
    // A point that runs off to infinity is no start for the next solve.
    if (!at_limit && status != Status::converged) {
      point_.x.setZero();
      point_.dual.setZero();
    }
  }

  /// An infeasible model can have a ray too, and a point far out on it hides its violations in rounding. So
  /// the constraints are solved by themselves, with what is left of the limits.
  template <class P>
  void settle_feasibility(const P& policy, Options options, auto& observer) {
    const Summary before = result_;
    result_.ray.setZero();
    result_.status = Status::iteration_limit;
    options.max_iterations -= before.iterations;
    if (options.max_iterations == 0) return;
    if (options.time_limit) options.time_limit = std::max(*options.time_limit - before.seconds, 0.0);

    Model constraints = model_;
    constraints.cost.setZero();
    constraints.P.setZero();
    ProgramSolver search({std::move(constraints), {}}, {.newton_finish = setup_.newton_finish}, nullptr);
    search.before_ = before;
    search.seeks_feasibility_ = true;
    search.run(policy, options, observer);

    result_ = search.result_;
    result_.iterations += before.iterations;
    result_.inner_iterations += before.inner_iterations;
    result_.restarts += before.restarts;
    result_.seconds += before.seconds;
    measure_result(infinity);
    if (result_.status != Status::converged) return;
    result_.status = Status::unbounded;
    result_.ray = rays_.ray().stableNormalized();
  }

  Verdict check(const auto& step, auto& observer) {
    const auto show = [&] { return consult(observer, ProgramStep(step, result_, before_)); };
    method_.read(step, point_);
    Verdict verdict = measure();
    if (step.count() == 1 && rays_.finds_improving_column(model_)) verdict = Status::unbounded;
    if (!verdict && step.count() >= next_ray_test_) {
      verdict = test_rays(earlier_point_.x, earlier_point_.dual);
      earlier_point_ = point_;
      next_ray_test_ = step.count() + step.count() / 4;
    }
    const Verdict wish = show();
    if (verdict || wish) return verdict ? verdict : wish;

    const double work = static_cast<double>(step.count()) * method_.evaluation_work();
    least_error_ = std::min(least_error_, result_.worst_residual());
    // A run that is nearly there gets longer to end by itself.
    const bool nearly_there = least_error_ < 30 * tolerance_ && work < 4 * method_.least_work_before_finish();
    if (!setup_.newton_finish || work < next_turn_ || nearly_there) return std::nullopt;
    next_turn_ = 1.5 * work;
    const auto go_on = [&]() -> Verdict { return step.out_of_time() ? Status::time_limit : show(); };
    return take_newton_turn(Method::newton_share * work, go_on);
  }

  /// Puts `point_` into the result, and judges it there.
  Verdict measure() {
    scaled_.unscale(point_, result_.x, result_.row_dual, result_.bound_dual);
    measure_result(seeks_feasibility_ ? infinity : tolerance_);
    if (!is_finite(result_.objective + result_.primal_residual + result_.dual_residual + result_.gap))
      return Status::non_finite;
    const double error = seeks_feasibility_ ? result_.primal_residual : result_.worst_residual();
    return error <= tolerance_ ? Verdict(Status::converged) : std::nullopt;
  }

  /// The objective is that of the user's P, even if it was mended.
  void measure_result(double tolerance) {
    judge_.measure(model_, units_, result_, tolerance);
    if (convexity_.shift.size() > 0) result_.objective -= convexity_.shift.dot(result_.x.cwiseAbs2()) / 2;
  }

  /// A variable with a multiplier is put on its bound.
  Verdict measure_newton(const Eigen::VectorXd& state) {
    point_.dual = state.tail(scaled_.n + scaled_.m);
    for (Index j = 0; j < scaled_.n; ++j) {
      const double z = admissible(point_.dual[j], scaled_.lower[j], scaled_.upper[j]);
      point_.x[j] = z > 0 ? scaled_.upper[j] : z < 0 ? scaled_.lower[j] : state[j];
    }
    return measure();
  }

  /// Tests the move from an earlier point to `point_`, which has been measured.
  Verdict test_rays(const auto& earlier_x, const auto& earlier_dual) {
    const Index n = scaled_.n;
    for (Index i = n; i < n + scaled_.m; ++i)
      dual_move_[scaled_.sources[i]] = (point_.dual[i] - earlier_dual[i]) / scaled_.scales[i];
    if (rays_.proves_infeasible(model_, units_, dual_move_, result_.x)) {
      result_.row_certificate = rays_.certificate();
      result_.row_certificate.stableNormalize();
      return Status::infeasible;
    }
    for (Index j = 0; j < n; ++j)
      move_[scaled_.sources[j]] = (point_.x[j] - earlier_x[j]) * scaled_.scales[j];
    if (rays_.proves_improving(model_, units_, move_, result_.x, result_.row_dual)) return Status::unbounded;
    return std::nullopt;
  }

  /// The geometric mean, which shows progress that the worst of the three hides.
  double mean_residual() const {
    const Residuals& r = judge_.by_norms();
    return std::cbrt((r.primal + tolerance_) * (r.dual + tolerance_) * (r.gap + tolerance_));
  }

  /// Near a solution, longer proximal steps shrink the violation ever faster. If they do not, the multipliers
  /// have far to go, and many violations that each pass a QP's max-norm can hide a very different objective.
  bool violation_lingers() {
    const double before = std::exchange(newton_violation_, judge_.by_norms().primal);
    return !Method::linear && newton_->can_lengthen() &&
           newton_violation_ > std::max(before / 4, 1e-3 * tolerance_);
  }

  Verdict take_newton_turn(double allowed, const auto& go_on) {
    if (!newton_) newton_.emplace(scaled_, method_.kkt());
    if (!newton_->factor().fits() || allowed - newton_->work() < 10 * newton_->step_work())
      return std::nullopt;
    // It goes on from its own point, unless the first-order method has overtaken that.
    if (judge_.by_norms().worst() < 0.1 * newton_error_ || mean_residual() < 0.3 * newton_mean_) {
      // PDHG has no multipliers for the bounds, but the judge has found them.
      scaled_.scale(result_.x, result_.row_dual, result_.bound_dual, point_);
      newton_state_.head(scaled_.n) = point_.x;
      newton_state_.tail(scaled_.n + scaled_.m) = point_.dual;
      newton_error_ = judge_.by_norms().worst();
      newton_violation_ = judge_.by_norms().primal;
      newton_->begin(method_.weight());
    }
    newton_->allow_work(allowed);
    Verdict verdict;
    const Summary turn = newton_run_.solve(
        *newton_, ProximalPoint{}, newton_state_, {.max_iterations = 1'000'000},
        [&](const auto& step) -> Verdict {
          if (newton_->finished()) {
            verdict = measure_newton(newton_state_ = step.state());
            if (violation_lingers() && verdict == Status::converged) verdict.reset();
            if (!verdict)
              verdict = test_rays(step.query().head(scaled_.n), step.query().tail(scaled_.n + scaled_.m));
          }
          if (!verdict) verdict = go_on();
          return verdict || newton_->work() >= allowed ? Verdict(Status::stopped) : std::nullopt;
        });
    if (verdict && verdict != Status::non_finite) return verdict;
    // A finish that breaks down starts afresh at its next turn.
    const bool broke =
        turn.status == Status::non_finite || measure_newton(newton_state_) == Status::non_finite;
    newton_mean_ = broke ? infinity : mean_residual();
    newton_error_ = broke ? infinity : judge_.by_norms().worst();
    return std::nullopt;
  }

  Model model_;
  Convexity convexity_;
  ScaledModel scaled_;
  Units units_;
  Method method_;
  ProgramJudge judge_;
  RayJudge rays_;
  ProgramResult result_;
  ScaledPoint point_, earlier_point_;
  Eigen::VectorXd state_, newton_state_, move_, dual_move_;
  std::optional<ProximalNewton> newton_;
  ReusableRun run_, newton_run_;
  ProgramOptions setup_;
  Summary before_ = {};
  bool seeks_feasibility_ = false;
  bool units_are_stale_ = false;
  double tolerance_ = 0;
  double least_error_ = infinity;
  double newton_error_ = infinity;
  double newton_mean_ = infinity;
  double newton_violation_ = infinity;
  double next_turn_ = 0;
  Index next_ray_test_ = 0;
};

}  // namespace minty::detail
