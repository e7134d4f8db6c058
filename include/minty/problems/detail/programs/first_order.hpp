// Legs of a program's first-order method, under the user's policy.
#pragma once

#include <minty/core/detail/reusable_run.hpp>
#include <minty/problems/detail/programs/course.hpp>
#include <minty/problems/detail/programs/way_back.hpp>

namespace minty::detail {

template <class Method>
class FirstOrder {
 public:
  /// `earlier` worked on a model of the same sizes. Its steps and its analysis carry over.
  FirstOrder(const ScaledModel& model, const FirstOrder* earlier, WayBack way_back = {})
      : point(model.origin()),
        method(model, earlier != nullptr ? &earlier->method : nullptr),
        way_back_(std::move(way_back)),
        state_(method.splitting().initial_state()) {}

  /// Goes on from `point` for `most` evaluations, or twice that if it is nearly there. Returns a verdict
  /// if the solve is over.
  Verdict run(const auto& policy, Course& course, Referee& referee, Index most) {
    Options options = course.options(most <= Course::unlimited / overtime ? overtime * most : most);
    if (!options.check_interval) options.check_interval = std::min(method.check_interval(), most);
    next_ray_test_ = 2;
    method.load(point, state_);
    bool gives_way = false;
    const Summary leg =
        run_.solve(method.splitting(), policy, state_, options, [&](const auto& step) -> Verdict {
          method.read(step, point);
          const Verdict verdict = judge(referee, step.count());
          const Verdict wish = course.show(step, referee.result);
          if (verdict || wish) return verdict ? verdict : wish;
          const bool is_spent = step.count() >= most && referee.least_error() > nearly * referee.tolerance();
          // A solution of a presolved program that the referee turns down will never pass.
          const bool is_stuck =
              !way_back_.is_direct() && step.residual() <= epsilon<double> * step.state().norm();
          gives_way = is_spent || is_stuck;
          return gives_way ? Verdict(Status::stopped) : std::nullopt;
        });
    course.add(leg);
    return gives_way || leg.status == Status::iteration_limit ? course.limit_reached() : leg.status;
  }

  ScaledPoint point;
  Method method;

 private:
  static constexpr Index overtime = 2;
  static constexpr double nearly = 30;

  Verdict judge(Referee& referee, Index count) {
    const ScaledPoint& whole = way_back_(point);
    if (const Verdict verdict = referee.measure(whole)) return verdict;
    if (count == 1 && referee.finds_improving_column()) return Status::unbounded;
    if (count < next_ray_test_) return std::nullopt;
    next_ray_test_ = count + count / 4;
    return referee.test_move(whole);
  }

  WayBack way_back_;
  Eigen::VectorXd state_;
  ReusableRun run_;
  Index next_ray_test_ = 0;
};

}  // namespace minty::detail
