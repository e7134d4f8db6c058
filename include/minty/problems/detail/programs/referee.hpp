// Holds the user's model, and judges there each point that a method offers. It keeps the best one.
#pragma once

#include <minty/problems/detail/programs/ray_judge.hpp>
#include <minty/problems/detail/programs/restatement.hpp>
#include <minty/problems/program.hpp>

namespace minty::detail {

struct ConvexModel {
  Model model;
  Convexity convexity;
  Sharing sharing = {};
  ConeBlocks cones = {};
  ConeGeometry geometry = {};
  Reading reading = {};
};

/// It points into itself, so it is neither copied nor moved.
class Referee {
 public:
  Referee(ConvexModel given, bool linear, const ProgramOptions& setup)
      : statement_(std::move(given.model), std::move(given.cones), setup.drop_noise_rows),
        convexity_(std::move(given.convexity)),
        geometry_(given.geometry),
        scaled_(model(), linear, given.sharing, statement_.cones(), given.reading),
        units_(scaled_),
        judge_(scaled_.n, scaled_.m, linear, setup.stopping, given.sharing, {scaled_.cones, geometry_}),
        rays_(scaled_.n, scaled_.m, given.sharing, {scaled_.cones, geometry_}),
        best_(scaled_.origin()),
        earlier_(best_),
        move_(scaled_.n),
        dual_move_(scaled_.m) {
    result.x = result.bound_dual = result.ray = best_.x;
    result.row_dual = result.row_certificate = Eigen::VectorXd::Zero(scaled_.m);
    result.slack = best_.slack;
  }

  /// A program with the same cones, and these other data.
  ConvexModel with(Model model, Convexity convexity, Reading reading = {}) const {
    return {std::move(model), std::move(convexity), scaled_.sharing, statement_.given_cones(),
            geometry_,        std::move(reading)};
  }

  const Restatement& statement() const { return statement_; }
  const Convexity& convexity() const { return convexity_; }
  const ScaledModel& scaled() const { return scaled_; }
  double tolerance() const { return tolerance_; }
  /// As many as this program can keep busy.
  int threads() const { return threads_; }
  const ScaledPoint& best() const { return best_; }
  /// The worst residual by norms of the best point, or the tolerance if that is larger.
  double least_error() const { return best_errors_.first; }
  /// The same of the latest point.
  double latest_error() const { return latest_error_; }
  /// The worst residual of the best point, by the whole test.
  double best_error() const { return best_errors_.second; }
  /// Whether the latest point, which has passed, is as a narrowly infeasible or unbounded program would have
  /// it: barely feasible, or so large that rounding excuses it.
  bool is_close_call() const {
    constexpr double clear_share = 0.03;
    if (seeks_feasibility_) return excuses_rows() || result.primal_residual > clear_share * tolerance_;
    return judge_.unexcused().worst() > tolerance_ ||
           std::max(result.primal_residual, result.dual_residual) > clear_share * tolerance_;
  }
  /// Whether the rows of the latest point pass only with the allowance for rounding.
  bool excuses_rows() const { return judge_.unexcused().primal > tolerance_; }
  /// Ax, at the latest point.
  const Eigen::VectorXd& activity() const { return judge_.terms().activity; }
  /// The latest point's primal residual over its dual one, as far as they are near the tolerance.
  double imbalance() const {
    if (tolerance_ == 0) return 1;
    const auto telling = [&](double residual) { return std::clamp(residual / tolerance_, 1e-2, 1e2); };
    return telling(result.primal_residual) / telling(result.dual_residual);
  }

  void change_vectors(const auto& change) {
    statement_.change_vectors(change);
    scaled_.read_vectors(model());
    units_are_stale_ = true;
  }

  /// If it `seeks_feasibility`, the primal residual alone decides.
  void begin(const ScaledPoint& start, double tolerance, int threads, bool seeks_feasibility) {
    // Vectors that fit in the cache of one core take longer to pass to another than to work on.
    constexpr double least_work_of_a_thread = 5e4;
    double work = scaled_.pass_work();
    for (const ConeBlock& cone : scaled_.cones) work += geometry_.projection_work(cone);
    threads_ = static_cast<int>(std::clamp<double>(work / least_work_of_a_thread, 1, threads));
    if (std::exchange(units_are_stale_, false)) units_.update(scaled_);
    tolerance_ = tolerance;
    seeks_feasibility_ = seeks_feasibility;
    best_errors_ = {infinity, infinity};
    best_ = earlier_ = start;
    result_is_best_ = false;
    result.ray.setZero();
    result.row_certificate.setZero();
  }

  /// Puts a point into the result. Threads pay only where they are at work between the calls too.
  Verdict measure(const ScaledPoint& point, int threads = 1) {
    result_is_best_ = false;
    scaled_.unscale(point, result.x, result.row_dual, result.bound_dual, threads);
    result.slack = point.slack.cwiseProduct(scaled_.scales.tail(point.slack.size()));
    scaled_.undo_shears(ConeSide::primal, result.slack.data());
    measure_result(seeks_feasibility_ ? infinity : tolerance_, threads);
    if (!is_finite(result.objective + result.primal_residual + result.dual_residual + result.gap))
      return Status::non_finite;
    const double error = seeks_feasibility_ ? result.primal_residual : result.worst_residual();
    const double by_norms = seeks_feasibility_ ? judge_.by_norms().primal : judge_.by_norms().worst();
    latest_error_ = std::max(by_norms, tolerance_);
    const std::pair errors(latest_error_, error);
    result_is_best_ = errors < best_errors_;
    if (result_is_best_) {
      best_errors_ = errors;
      best_ = point;
    }
    return error <= tolerance_ ? Verdict(Status::converged) : std::nullopt;
  }

  /// Adds a scaled move to the result's x, with none of the rounding of a way back.
  bool passes_after(const auto& move) {
    result_is_best_ = false;
    result.x += move.cwiseProduct(scaled_.scales.head(scaled_.n));
    measure_result();
    return result.worst_residual() <= tolerance_;
  }

  /// Makes the best point the result.
  void prefer_best() {
    if (!result_is_best_) measure(best_);
    result_is_best_ = true;
  }

  /// With the multipliers of the bounds that the judge has found.
  void scale_result(ScaledPoint& point) const {
    scaled_.scale(result.x, result.row_dual, result.bound_dual, point);
  }

  /// The objective is that of the user's P, even if it was mended.
  void measure_result(double tolerance = infinity, int threads = 1) {
    judge_.measure(model(), units_, result, tolerance, threads);
    if (convexity_.shift.size() > 0) result.objective -= convexity_.shift.dot(result.x.cwiseAbs2()) / 2;
  }

  bool finds_improving_column() { return rays_.finds_improving_column(model()) && keep_ray(); }

  /// Tests the move to a point, which has just been measured, from the one that was tested before.
  Verdict test_move(const ScaledPoint& point) {
    const Verdict verdict = test_rays(point.x - earlier_.x, point.dual - earlier_.dual);
    earlier_ = point;
    return verdict;
  }

  /// Tests a move of x, and one of the multipliers, as certificates.
  Verdict test_rays(const auto& move, const auto& dual_move) {
    dual_move_ = dual_move.tail(scaled_.m).cwiseQuotient(scaled_.scales.tail(scaled_.m));
    scaled_.undo_shears(ConeSide::dual, dual_move_.data());
    if (rays_.proves_infeasible(model(), units_, dual_move_, result.x)) {
      result.row_certificate = rays_.certificate();
      result.row_certificate.stableNormalize();
      return Status::infeasible;
    }
    move_ = move.cwiseProduct(scaled_.scales.head(scaled_.n));
    if (rays_.proves_improving(model(), units_, move_, result.x, result.row_dual) && keep_ray())
      return Status::unbounded;
    return std::nullopt;
  }

  ProgramResult result;

 private:
  const Model& model() const { return statement_.model(); }

  bool keep_ray() {
    result.ray = rays_.ray();
    return true;
  }

  Restatement statement_;
  Convexity convexity_;
  ConeGeometry geometry_;
  ScaledModel scaled_;
  Units units_;
  ProgramJudge judge_;
  RayJudge rays_;
  ScaledPoint best_, earlier_;
  Eigen::VectorXd move_, dual_move_;
  std::pair<double, double> best_errors_;  // By norms, and then by the whole test.
  double latest_error_ = infinity;
  double tolerance_ = 0;
  int threads_ = 1;
  bool result_is_best_ = false;
  bool seeks_feasibility_ = false;
  bool units_are_stale_ = false;
};

}  // namespace minty::detail
