// Holds the user's model, and checks there each point that a method offers: for optimality, and as a
// certificate of infeasibility. It keeps the best iterate.
#pragma once

#include <minty/problems/detail/pipeline/budget.hpp>
#include <minty/problems/detail/pipeline/convex_model.hpp>
#include <minty/problems/detail/reductions/restatement.hpp>
#include <minty/problems/detail/termination/infeasibility_check.hpp>
#include <minty/problems/detail/termination/optimality_check.hpp>
#include <minty/problems/program.hpp>

namespace minty::detail {

/// It points into itself, so it is neither copied nor moved.
class Termination {
 public:
  Termination(ConvexModel given, bool linear, const ProgramOptions& setup)
      : statement(std::move(given.model), std::move(given.cones), setup.drop_noise_rows),
        expansion(given.field ? given.expand(given.field, statement.model(), given.scaling.x) : nullptr),
        convexity_(std::move(given.convexity)),
        geometry_(given.geometry),
        expand_(given.expand),
        seeks_feasibility_(given.seeks_feasibility),
        scaled_(linearised(), linear, given.sharing, statement.cones(), given.scaling,
                !expansion || expansion->is_gradient),
        optimality_(scaled_.n, scaled_.m, linear, setup.stopping, given.sharing, {scaled_.cones, geometry_},
                    expansion.get()),
        infeasibility_(scaled_.n, scaled_.m, given.sharing, {scaled_.cones, geometry_}) {
    result.x = result.bound_dual = result.ray = move_ = best_.x;
    result.row_dual = result.row_certificate = dual_move_ = Eigen::VectorXd::Zero(scaled_.m);
    result.slack = best_.slack;
    if (expansion) expansion->attach(scaled_);
  }

  /// A program with the same cones, and these other data.
  ConvexModel with(Model model, ScalingChoice scaling = {}) const {
    return {std::move(model), convexity_,         scaled_.sharing,    statement.given_cones(),
            geometry_,        std::move(scaling), seeks_feasibility_, expansion ? expansion->field : nullptr,
            expand_};
  }

  ConvexModel feasibility_problem() const {
    ConvexModel problem = with(statement.given());
    problem.model.cost.setZero();
    problem.model.P.setZero();
    problem.convexity = {};
    problem.field = nullptr;
    problem.seeks_feasibility = true;
    return problem;
  }

  bool seeks_feasibility() const { return seeks_feasibility_; }
  /// Empty, or a doubt about P or F.
  std::string_view warning() const {
    if (!expansion) return convexity_.warning();
    return expansion->seems_monotone()
               ? ""
               : "F is not monotone, so a solution may be missed, or be one of several";
  }
  const ScaledModel& scaled() const { return scaled_; }
  double tolerance() const { return budget_->tolerance(); }
  /// As many as this program can keep busy.
  int threads() const { return threads_; }
  const ScaledPoint& best() const { return best_; }
  /// The worst residual by norms of the best point, or of the latest; or the tolerance if that is larger.
  double best_norm_error() const { return best_errors_.first; }
  double latest_norm_error() const { return latest_norm_error_; }
  /// The worst residual of the best point, by the whole test.
  double best_error() const { return best_errors_.second; }
  /// Ax, at the latest point.
  const Eigen::VectorXd& activity() const { return optimality_.terms().activity; }
  /// Whether the rows of the latest point pass only with the allowance for rounding.
  bool excuses_rows() const { return optimality_.unexcused().primal > tolerance(); }

  /// Whether the latest point, which has passed, is as a narrowly infeasible or unbounded program would have
  /// it: barely feasible, or so large that rounding excuses it.
  bool is_close_call() const {
    const double clear = tuning::clear_pass * tolerance();
    if (excuses_rows() || result.primal_residual > clear) return true;
    return !seeks_feasibility_ &&
           (optimality_.unexcused().worst() > tolerance() || result.dual_residual > clear);
  }

  /// The latest point's primal residual over its dual one, as far as they are near the tolerance.
  double residual_ratio() const {
    const auto telling = [&](double residual) { return std::clamp(residual / tolerance(), 1e-2, 1e2); };
    return tolerance() == 0 ? 1 : telling(result.primal_residual) / telling(result.dual_residual);
  }

  /// After a change to the cost or the bounds.
  void read_vectors() {
    statement.read_vectors();
    if (expansion) expansion->read_vectors();
    scaled_.read_vectors(linearised());
    units_are_stale_ = true;
  }

  /// The origin, or for a nonlinear F the point of its first expansion.
  void make_cold(ScaledPoint& start) const {
    start.x.setZero(), start.dual.setZero();
    if (scaled_.nonlinear != nullptr) start.x = expansion->cold_start;
  }

  void begin(const ScaledPoint& start, Budget& budget) {
    double work = scaled_.pass_work();
    for (const ConeBlock& cone : scaled_.cones) work += geometry_.projection_work(cone);
    threads_ =
        static_cast<int>(std::clamp<double>(work / tuning::work_per_thread, 1, budget.options().threads));
    if (std::exchange(units_are_stale_, false)) units_.update(scaled_);
    budget_ = &budget;
    best_errors_ = {infinity, infinity};
    best_ = earlier_ = start;
    result_is_best_ = false;
    result.ray.setZero();
    result.row_certificate.setZero();
  }

  /// Puts a point into the result. Threads pay only where they are at work between the calls too.
  Verdict check(const ScaledPoint& point, int threads = 1) {
    result_is_best_ = false;
    scaled_.unscale(point, result.x, result.row_dual, result.bound_dual, threads);
    result.slack = point.slack.cwiseProduct(scaled_.scales.tail(point.slack.size()));
    scaled_.undo_shears(ConeSide::primal, result.slack.data());
    measure_result(seeks_feasibility_ ? infinity : tolerance(), threads);
    if (!is_finite(result.objective + result.primal_residual + result.dual_residual + result.gap))
      return Status::non_finite;
    const double error = seeks_feasibility_ ? result.primal_residual : result.worst_residual();
    const double before = tolerance();
    const bool passes = budget_->accepts(error);
    // A relative tolerance has just raised it, so the entrywise test may have been left out.
    if (passes && tolerance() > before) return check(point, threads);
    const Residuals& by_norms = optimality_.by_norms();
    latest_norm_error_ = std::max(seeks_feasibility_ ? by_norms.primal : by_norms.worst(), tolerance());
    result_is_best_ = std::pair(latest_norm_error_, error) < best_errors_;
    if (result_is_best_) best_errors_ = {latest_norm_error_, error}, best_ = point;
    return passes ? Verdict(Status::converged) : std::nullopt;
  }

  /// Adds a scaled move to the result's x, with none of the rounding of a postsolve.
  bool passes_after(const auto& move) {
    result_is_best_ = false;
    result.x += move.cwiseProduct(scaled_.scales.head(scaled_.n));
    measure_result();
    return result.worst_residual() <= tolerance();
  }

  /// Makes the best point the result.
  void prefer_best() {
    if (!result_is_best_) check(best_);
    result_is_best_ = true;
  }

  /// The objective is that of the user's P, even if it was mended.
  void measure_result(double tolerance = infinity, int threads = 1) {
    if (scaled_.nonlinear != nullptr) expansion->sample(result.x), units_.update(scaled_);
    optimality_.measure(model(), units_, result, tolerance, threads);
    // The floors of a point that may pass must come from a Jacobian nearby.
    if (expansion && optimality_.by_norms().worst() <= this->tolerance() && is_finite(result.objective) &&
        expansion->catch_up())
      return measure_result(tolerance, threads);
    if (convexity_.shift.size() > 0) result.objective -= convexity_.shift.dot(result.x.cwiseAbs2()) / 2;
  }

  /// Fills in the result. A limit can fall between a close call and its confirmation, and then the call
  /// stands.
  Status conclude(Status status) {
    if (is_undecided(status) || status == Status::non_finite) prefer_best();
    if (is_undecided(status) && status != Status::stopped && best_error() <= tolerance())
      return Status::converged;
    if (status != Status::converged) measure_result();
    if (status == Status::non_finite && !is_finite(result.objective))
      result.dual_residual = result.gap = infinity;
    return status;
  }

  /// Whether one variable is a ray by itself.
  Verdict check_columns() {
    return scaled_.nonlinear == nullptr && infeasibility_.finds_improving_column(model()) ? keep_ray()
                                                                                          : std::nullopt;
  }

  /// Checks the move to a point, which has just been checked itself, from the one of the previous call.
  Verdict check_move(const ScaledPoint& point) {
    const Verdict verdict = check_rays(point.x - earlier_.x, point.dual - earlier_.dual);
    earlier_ = point;
    return verdict;
  }

  /// Checks a move of x, and one of the multipliers, as certificates.
  Verdict check_rays(const auto& move, const auto& dual_move) {
    if (proves_infeasible(dual_move)) return Status::infeasible;
    if (scaled_.nonlinear != nullptr) return std::nullopt;
    move_ = move.cwiseProduct(scaled_.scales.head(scaled_.n));
    if (scaled_.is_gradient)
      return infeasibility_.proves_improving(model(), units_, move_, result.x, result.row_dual)
                 ? keep_ray()
                 : std::nullopt;
    dual_move_ /= scaled_.objective_scale;
    if (!infeasibility_.proves_unsolvable(model(), units_, move_, dual_move_, result.x, result.row_dual))
      return std::nullopt;
    result.row_certificate = infeasibility_.certificate();
    return keep_ray();
  }

  bool proves_infeasible(const auto& dual_move) {
    dual_move_ = dual_move.tail(scaled_.m).cwiseQuotient(scaled_.scales.tail(scaled_.m));
    scaled_.undo_shears(ConeSide::dual, dual_move_.data());
    if (!infeasibility_.proves_infeasible(model(), units_, dual_move_, result.x)) return false;
    (result.row_certificate = infeasibility_.certificate()).stableNormalize();
    return true;
  }

  Restatement statement;
  std::unique_ptr<Expansion> expansion;  // Of the F of a variational inequality.
  ProgramResult result;                  // In the rows of the restated model.

 private:
  const Model& linearised() const { return expansion ? expansion->linearised : statement.model(); }
  const Model& model() const { return scaled_.nonlinear != nullptr ? expansion->sampled : linearised(); }
  Verdict keep_ray() { return result.ray = infeasibility_.ray(), Status::unbounded; }

  Convexity convexity_;
  ConeGeometry geometry_;
  Expansion::Maker expand_;
  bool seeks_feasibility_;
  ScaledModel scaled_;
  Units units_{scaled_};
  OptimalityCheck optimality_;
  InfeasibilityCheck infeasibility_;
  ScaledPoint best_ = scaled_.origin();
  ScaledPoint earlier_ = best_;
  Eigen::VectorXd move_, dual_move_;
  Budget* budget_ = nullptr;
  std::pair<double, double> best_errors_;  // By norms, and then by the whole test.
  double latest_norm_error_ = infinity;
  int threads_ = 1;
  bool result_is_best_ = false;
  bool units_are_stale_ = false;
};

}  // namespace minty::detail
