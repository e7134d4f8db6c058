// The leg of barrier steps.
#pragma once

#include <minty/core/detail/reusable_run.hpp>
#include <minty/policies/proximal_point.hpp>
#include <minty/problems/detail/programs/barrier/barrier_progress.hpp>
#include <minty/problems/detail/programs/barrier/polish.hpp>
#include <minty/problems/detail/programs/course.hpp>
#include <minty/problems/detail/programs/way_back.hpp>

namespace minty::detail {

/// Whatever the conditioning.
inline constexpr double expected_barrier_steps = 25;

/// Of a whole leg.
inline double barrier_work(const StackedProgram& program, const SparseLdlt<double>& factor) {
  constexpr double solves = 4;
  constexpr double passes = 12;
  return expected_barrier_steps *
         (factor.factor_work() + solves * factor.solve_work() + passes * program.pass_work());
}

/// It points into itself, so it is neither copied nor moved.
template <BarrierCones Cones>
class Finish {
 public:
  Finish(const StackedProgram& program, Cones cones, WayBack way_back = {})
      : program_(&program),
        way_back_(std::move(way_back)),
        system_(program, std::move(cones)),
        barrier_(program, system_),
        polish_(program),
        point_(program.origin()),
        state_(2 * program.n + program.m) {}

  /// Returns a verdict if the solve is over.
  Verdict run(Course& course, Referee& referee, Formulation formulation) {
    constexpr Index most_steps = 300;
    // After a close call, these are enough for a clear pass or for a certificate.
    constexpr Index steps_to_confirm = 20;
    barrier_.start(state_, referee.tolerance(), formulation);
    progress_ = {referee.tolerance(), barrier_.gap()};
    const bool is_direct = formulation == Formulation::direct;
    const Options options = course.options(most_steps);
    // Beside a dear step judging costs nothing, and the observer can then stop the solve sooner.
    constexpr double dear_passes = 100;
    const bool judges_all =
        !is_direct || options.check_interval == 1 ||
        system_.factor().factor_work() + system_.cones.step_work() > dear_passes * program_->pass_work();
    Verdict verdict;
    Index first_pass = most_steps;
    Summary leg = run_.solve(barrier_, ProximalPoint{}, state_, options, [&](const auto& step) -> Verdict {
      progress_.note_step(barrier_.gap());
      // Steps recover from a jam against bounds, but seldom from one against a curved cone.
      const bool is_jammed = is_direct && !program_->cones.empty() && barrier_.is_jammed();
      const bool is_last = is_jammed || step.count() > first_pass || step.count() == options.max_iterations ||
                           step.out_of_time();
      if (!(is_last || judges_all || progress_.wants_judging() || runs_off(step.query(), step.state())))
        return std::nullopt;
      verdict = judge(step.state(), referee);
      // A breakdown ends the leg, but not the solve.
      if (verdict == Status::non_finite) return std::exchange(verdict, std::nullopt);
      if (verdict == Status::converged && referee.is_close_call()) {
        verdict.reset();
        first_pass = std::min(first_pass, step.count());
      }
      const Verdict wish = course.show(step);
      if (!verdict) verdict = wish;
      const bool gives_up =
          is_jammed || progress_.has_stalled() || step.count() - first_pass >= steps_to_confirm;
      return verdict || gives_up ? Verdict(Status::stopped) : std::nullopt;
    });
    leg.inner_iterations = leg.iterations;
    course.add(leg);
    if (!verdict && first_pass < most_steps) {
      referee.prefer_best();
      return Status::converged;
    }
    return verdict ? verdict : course.limit_reached();
  }

 private:
  /// Whether x or the multipliers have grown as they do along a ray.
  bool runs_off(const Eigen::VectorXd& before, const Eigen::VectorXd& after) const {
    constexpr double growth = 30;
    const auto grew = [&](Index first, Index size) {
      return largest_entry(after.segment(first, size)) > growth * largest_entry(before.segment(first, size));
    };
    return grew(0, program_->n) || grew(program_->n, program_->n + program_->m);
  }

  Verdict judge(const Eigen::VectorXd& state, Referee& referee) {
    // Polishing cannot better this error.
    constexpr double exact = 1e-12;
    point_.x = state.head(point_.x.size());
    point_.dual = state.tail(point_.dual.size());
    if (!program_->cones.empty()) point_.slack = system_.cones.slack();
    const ScaledPoint& whole = way_back_(point_);
    const Verdict verdict = referee.measure(whole);
    if (verdict == Status::non_finite || (verdict && referee.result.worst_residual() <= exact))
      return verdict;
    if (progress_.note_errors(referee.latest_error(), referee.result.worst_residual()) && !verdict) {
      if (const Verdict proof = referee.test_move(whole)) return proof;
      if (const Verdict proof = referee.test_rays(whole.x, whole.dual)) return proof;
    }
    // A curved cone has no active bounds to guess.
    if (!program_->cones.empty()) return verdict;
    if (!verdict && !progress_.wants_polishing(barrier_.shrink())) return std::nullopt;
    progress_.note_polish();
    polish_.improve(barrier_, system_, point_);
    const bool passes = referee.measure(way_back_(point_)) == Status::converged;
    referee.prefer_best();
    return passes ? Status::converged : verdict;
  }

  const StackedProgram* program_;
  WayBack way_back_;
  BarrierSystem<Cones> system_;
  ProximalBarrier<Cones> barrier_;
  BarrierProgress progress_{0, 0};
  Polish polish_;
  ScaledPoint point_;
  Eigen::VectorXd state_;
  ReusableRun run_;
};

}  // namespace minty::detail
