// Legs of a program's first-order method, under the user's policy.
#pragma once

#include <minty/core/detail/reusable_run.hpp>
#include <minty/problems/detail/programs/course.hpp>
#include <minty/problems/detail/programs/way_back.hpp>

namespace minty::detail {

/// Tells when an error has not changed twofold while the count of evaluations has doubled.
class Stagnation {
 public:
  bool holds(Index count, double error) {
    constexpr Index least_wait = 10'000;
    if (!(error > error_ / 2 && error < 2 * error_)) error_ = error, count_ = count;
    return count > 2 * count_ + least_wait;
  }

 private:
  double error_ = infinity;
  Index count_ = 0;
};

template <class Method>
class FirstOrder {
 public:
  /// The arguments after `way_back` are the method's.
  explicit FirstOrder(WayBack way_back, auto&&... arguments)
      : method(std::forward<decltype(arguments)>(arguments)...),
        way_back_(std::move(way_back)),
        state_(method.splitting().initial_state()) {}

  /// Goes on from `point` for `most` evaluations, or three times that if it is nearly there. Returns a
  /// verdict if the solve is over.
  Verdict run(const auto& policy, Course& course, Referee& referee, ScaledPoint& point, Index most) {
    Options options = course.options(most <= Course::unlimited / overtime ? overtime * most : most);
    const bool judges_all = options.check_interval.has_value();
    if (!judges_all) options.check_interval = std::min(method.check_interval(), most);
    options.threads = referee.threads();
    next_ray_test_ = 2;
    method.load(point, state_);
    bool gives_way = false;
    Index next_judging = 0;
    Stagnation stagnation;
    const Summary leg =
        run_.solve(method.splitting(), policy, state_, options, [&](const auto& step) -> Verdict {
          if (!judges_all && step.count() < next_judging && !is_last(step))
            return course.remind(step, static_cast<double>(*options.check_interval * state_.size()));
          method.read(step, point);
          const Verdict verdict = judge(referee, point, step.count());
          const Verdict wish = course.show(step);
          if (verdict || wish) return verdict ? verdict : wish;
          method.balance(referee);
          const bool is_near = referee.least_error() <= nearly * referee.tolerance();
          next_judging = step.count() + judging_interval(step.count(), is_near);
          if (step.count() < most) next_judging = std::min(next_judging, most);
          const auto has_reached_rounding = [&] {
            return step.residual() <=
                   epsilon<double> * std::sqrt(step.team().sum(step.state().squaredNorm()));
          };
          // A solution of a presolved program that the referee turns down will never pass.
          const bool is_stuck = !way_back_.is_direct() && has_reached_rounding();
          // The method can recover from a long plateau, so it gets its time unless the others have failed
          // too.
          const bool has_stalled = most == Course::unlimited && referee.tolerance() > 0 &&
                                   stagnation.holds(step.count(), referee.best_error()) &&
                                   (course.has_taken_newton_steps() || has_reached_rounding());
          gives_way = (step.count() >= most && !is_near) || is_stuck || has_stalled;
          return gives_way ? Verdict(Status::stopped) : std::nullopt;
        });
    course.add(leg);
    return gives_way || leg.status == Status::iteration_limit ? course.limit_reached() : leg.status;
  }

  Method method;

 private:
  static constexpr Index overtime = 3;
  static constexpr double nearly = 30;

  /// The members of a team must agree on what is judged, so their clocks have no say.
  static bool is_last(const auto& step) {
    return step.count() == step.options().max_iterations || (step.team().size() == 1 && step.out_of_time());
  }

  /// With a cost of c for each judging, √(c·count) keeps their sum and the overshoot equally small.
  static Index judging_interval(Index count, bool is_near) {
    constexpr double when_far = 3;
    const double interval =
        (is_near ? 1 : when_far) * std::sqrt(Method::judging_cost * static_cast<double>(count));
    return std::min(static_cast<Index>(interval), count / 4);
  }

  Verdict judge(Referee& referee, const ScaledPoint& point, Index count) {
    const ScaledPoint& whole = way_back_(point, referee.threads());
    if (const Verdict verdict = referee.measure(whole, referee.threads())) return verdict;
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
