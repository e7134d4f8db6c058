// Barrier steps jam against a curved cone long before their iterates have run far enough to be a certificate.
// So certificates are sought by steps on the programs of ray_programs.hpp.
#pragma once

#include <minty/problems/detail/programs/barrier/curved/curved_cones.hpp>
#include <minty/problems/detail/programs/barrier/finish.hpp>
#include <minty/problems/detail/programs/cones/ray_programs.hpp>

namespace minty::detail {

class RaySearch {
 public:
  RaySearch(const StackedProgram& program, WayBack way_back, Referee& referee, Course& course,
            const FactorLimits& limits)
      : program_(&program),
        way_back_(std::move(way_back)),
        referee_(&referee),
        course_(&course),
        limits_(limits) {}

  /// Neither search is made twice.
  Verdict run(bool for_certificate, bool for_ray) {
    Verdict verdict;
    if (for_certificate && !std::exchange(has_sought_certificate_, true)) verdict = seek_certificate();
    if (!verdict && for_ray && !std::exchange(has_sought_ray_, true)) verdict = seek_ray();
    return verdict;
  }

 private:
  Verdict seek_certificate() {
    ScaledPoint point = program_->origin();
    return step_on(least_violation_program(*program_), [&](const auto& state, const auto& /*slack*/) {
      point.dual.head(program_->n) = far_out * state.segment(program_->n + 1, program_->n);
      point.dual.tail(program_->m) = far_out * state.tail(program_->m);
      return test(point);
    });
  }

  Verdict seek_ray() {
    ScaledPoint point = program_->origin();
    // A ray moves a dear variable little, and in these units its cost is like the others.
    const Eigen::VectorXd units = program_->cost.cwiseAbs().cwiseMax(1).cwiseInverse();
    return step_on(steepest_ray_program(*program_, units), [&](const auto& state, const auto& slack) {
      point.x = far_out * state.head(program_->n).cwiseProduct(units);
      point.slack = far_out * slack.head(point.slack.size());
      return test(point);
    });
  }

  /// So far out, the costs and bounds that the way back adds are lost in rounding.
  static constexpr double far_out = 1e50;

  Verdict test(const ScaledPoint& point) {
    const ScaledPoint& whole = way_back_(point);
    return referee_->test_rays(whole.x, whole.dual);
  }

  using Judge = std::function<Verdict(const Eigen::VectorXd& state, const Eigen::VectorXd& slack)>;

  Verdict step_on(const StackedProgram& program, const Judge& judge) {
    constexpr Index most_steps = 50;
    constexpr double accuracy = 1e-12;
    CurvedCones cones(program, MatrixTerms::of(program), limits_);
    if (!cones.factor().fits()) return std::nullopt;
    BarrierSystem system(program, std::move(cones));
    ProximalBarrier barrier(program, system);
    Eigen::VectorXd state(2 * program.n + program.m);
    barrier.start(state, accuracy, SizeGuess::usual);
    const double least_gap = epsilon<double> * barrier.gap();
    Verdict verdict;
    Summary leg = ReusableRun().solve(
        barrier, ProximalPoint{}, state, course_->options(most_steps), [&](const auto& step) -> Verdict {
          if (!step.state().allFinite()) return Status::stopped;
          verdict = judge(step.state(), system.cones.slack());
          const Verdict wish = course_->show(step);
          if (!verdict) verdict = wish;
          const bool is_over = verdict || barrier.is_jammed() || !(barrier.gap() > least_gap);
          return is_over ? Verdict(Status::stopped) : std::nullopt;
        });
    leg.inner_iterations = leg.iterations;
    course_->add(leg);
    return verdict ? verdict : course_->limit_reached();
  }

  const StackedProgram* program_;
  WayBack way_back_;
  Referee* referee_;
  Course* course_;
  FactorLimits limits_;
  bool has_sought_certificate_ = false;
  bool has_sought_ray_ = false;
};

}  // namespace minty::detail
