// Runs of a program's first-order method on the driver, under the user's policy.
#pragma once

#include <minty/core/detail/reusable_run.hpp>
#include <minty/problems/detail/pipeline/program_budget.hpp>
#include <minty/problems/detail/reductions/reduction.hpp>
#include <minty/problems/detail/termination/termination.hpp>

namespace minty::detail {

/// A splitting of a program. `load(point, state)` and `read(step, point)` map between its points and states.
template <class T>
concept FirstOrderMethod =
    requires(T& method, const ScaledPoint& point, Eigen::VectorXd& state, const Termination& termination) {
      { method.splitting() } -> Splitting;
      method.load(point, state);
      method.adapt_to(termination);

      { method.check_interval() } -> std::same_as<Index>;
      { T::check_cost } -> std::convertible_to<double>;
    };

template <FirstOrderMethod Method>
class FirstOrder {
 public:
  /// The arguments after `reductions` are the method's, after the program.
  explicit FirstOrder(ReductionStack given, auto&&... arguments)
      : reductions(std::move(given)),
        method(reductions.program(), std::forward<decltype(arguments)>(arguments)...),
        state_(method.splitting().initial_state()) {}

  /// Goes on for `most` evaluations, and longer if it is nearly there. It moves `start`, a point of the whole
  /// program; on a reduced one it reads that once, and keeps a point of its own.
  Verdict run(const auto& policy, ProgramBudget& budget, Termination& termination, ScaledPoint& start,
              Index most) {
    if (!reductions.empty() && !own_point_) own_point_ = reductions.restricted(start);
    ScaledPoint& point = own_point_ ? *own_point_ : start;
    Options options = budget.options(std::min(most, unlimited / tuning::overtime) * tuning::overtime);
    const bool checks_all = options.check_interval.has_value();
    if (!checks_all) options.check_interval = std::min(method.check_interval(), most);
    options.threads = termination.threads();
    schedule_ = {};

    method.load(point, state_);
    bool gives_up = false;
    Summary run = run_.solve(method.splitting(), policy, state_, options, [&](const auto& step) -> Verdict {
      const Index count = step.count();
      // The members of a team must agree on what is checked, so their clocks have no say.
      const bool is_last = count == options.max_iterations || (step.team().size() == 1 && step.out_of_time());
      if (!checks_all && count < schedule_.next_check && !is_last)
        return budget.show_now_and_then(step, static_cast<double>(*options.check_interval * state_.size()));
      method.read(step, point);
      const Verdict verdict = check(termination, point, count);
      const Verdict reply = budget.show(step);
      if (verdict || reply) return verdict ? verdict : reply;
      method.adapt_to(termination);

      const bool is_near = termination.best_norm_error() <= tuning::near_tolerance * budget.tolerance();
      schedule_.next_check = std::min(count + check_gap(count, is_near), count < most ? most : unlimited);
      const auto is_fixed_point = [&] {
        return step.residual() <= epsilon<double> * std::sqrt(step.team().sum(step.state().squaredNorm()));
      };
      // The method can recover from a long plateau, so it gets its time unless the others have failed
      // too.
      const bool has_stalled = most == unlimited && budget.tolerance() > 0 &&
                               stagnates(count, termination.best_error()) &&
                               (budget.has_used_interior_point() || is_fixed_point());
      // A solution of a reduced program that fails the check will never pass.
      gives_up = (count >= most && !is_near) || has_stalled || (own_point_ && is_fixed_point());
      return gives_up ? Verdict(Status::stopped) : std::nullopt;
    });
    run.inner_iterations = 0;  // They count the interior-point iterations.
    budget.add(run);
    return gives_up || run.status == Status::iteration_limit ? Verdict() : run.status;
  }

  ReductionStack reductions;
  Method method;

 private:
  struct Schedule {
    Index next_check = 0;
    Index next_ray_test = 2;
    Index latest_change = 0;  // The count at which the error last changed twofold,
    double error = infinity;  // and that error.
  };

  /// With a cost of c for each check, a gap of √(c·count) keeps their sum and the overshoot equally small.
  static Index check_gap(Index count, bool is_near) {
    const double gap = std::sqrt(Method::check_cost * static_cast<double>(count));
    return std::min(static_cast<Index>((is_near ? 1 : tuning::far_check_spacing) * gap), count / 4);
  }

  /// Whether the error has not changed twofold while the count has doubled.
  bool stagnates(Index count, double error) {
    if (!(error > schedule_.error / 2 && error < 2 * schedule_.error))
      schedule_.error = error, schedule_.latest_change = count;
    return count > 2 * schedule_.latest_change + tuning::least_stall;
  }

  Verdict check(Termination& termination, ScaledPoint& point, Index count) {
    if (own_point_) imply_bound_duals(point, termination.threads());
    const ScaledPoint& whole = reductions.postsolve(point);
    if (const Verdict verdict = termination.check(whole, termination.threads())) return verdict;
    if (count < schedule_.next_ray_test) return std::nullopt;
    schedule_.next_ray_test = count + count / 4;
    return termination.check_move(whole);
  }

  /// A postsolve needs them. A bound takes up the reduced cost of a variable that it holds.
  void imply_bound_duals(ScaledPoint& point, int threads) const {
    const StackedProgram& program = reductions.program();
    for_each_index(program.n, threads, [&](Index j) {
      double wanted = -program.cost[j];
      for_column(program.a, j, [&](int i, double entry) { wanted -= entry * point.dual[program.n + i]; });
      for_column(program.p, j, [&](int i, double entry) { wanted -= entry * point.x[i]; });
      point.dual[j] = point.x[j] == (wanted > 0 ? program.upper : program.lower)[j] ? wanted : 0;
    });
  }

  std::optional<ScaledPoint> own_point_;
  Eigen::VectorXd state_;
  ReusableRun run_;
  Schedule schedule_;
};

}  // namespace minty::detail
