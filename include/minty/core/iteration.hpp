// A run in progress. It moves from one checked evaluation to the next; in between, the splitting hands Ty to
// the policy block by block, and nothing is stored or measured.
#pragma once

#include <minty/core/composition.hpp>
#include <minty/core/detail/ruler.hpp>
#include <minty/core/distance_bound.hpp>
#include <minty/core/inner_control.hpp>
#include <minty/core/monotonicity_test.hpp>
#include <minty/core/options.hpp>
#include <minty/core/result.hpp>
#include <minty/core/stopwatch.hpp>

namespace minty::detail {

/// Observers and `iterate` see this object through its const members, as "the step".
template <class S, class P, class V>
class Iteration {
 public:
  using State = V;
  using Scalar = typename State::Scalar;
  using Team = TeamOf<S>;

  /// The splitting must outlive the iteration.
  Iteration(S& splitting, const P& policy, State start, const Options& options)
      : team_(team_of(splitting)),
        policy_(policy),
        query_(checked(std::move(start), options)),
        map_(team_.together([&]() -> Map {
          return detail::bind(splitting, query_,
                              Context{.threads = options.threads,
                                      .restarts = Restarts<Run>,
                                      .steps_are_set = steps_are_set,
                                      .has_tolerance = options.tolerance.has_value()});
        })),
        image_(zeros<State>(query_.size())),
        run_(team_.together([&] { return start_run(policy, query_, team_); })),
        pass_(query_.size(), options.threads),
        test_(query_.size()),
        origin_(zeros<State>(measures_from_origin ? query_.size() : 0)) {
    begin(options);
  }

  /// Begins another run in the same memory, on the same number of threads.
  void reset(const auto& start, const Options& options) {
    watch_ = {};
    validate(options);
    assign_checked("the start", query_, start);
    if constexpr (requires { run_.restart(query_); }) run_.restart(query_);
    if constexpr (requires { map_.reset(query_); }) map_.reset(query_);
    begin(options);
  }

  /// Evaluations of T so far.
  Index count() const { return epoch_.total; }
  /// Evaluations since the latest restart.
  Index epoch_count() const { return epoch_.count; }
  /// ‖Ty − y‖ in the splitting's norm.
  double residual() const { return epoch_.residual; }
  /// A bound on the distance from `state()` to the exact Ty.
  double inner_error() const { return inner_.error(); }
  Index inner_iterations() const { return inner_.iterations(); }
  double seconds() const { return watch_.seconds(); }
  /// The step or the penalty of this evaluation, where T is the resolvent of one operator; otherwise 1.
  double step_size() const {
    if constexpr (requires { map_.step_size(); }) {
      return map_.step_size();
    } else {
      return 1;
    }
  }
  /// y and Ty.
  const State& query() const { return query_; }
  const State& state() const { return image_; }
  decltype(auto) x() const { return solution_of(map_, image_); }
  decltype(auto) dual() const { return dual_of(map_, image_); }
  decltype(auto) z() const { return z_of(map_, image_); }

  /// What has gone wrong, if anything.
  Verdict fault() const {
    if (!is_finite(epoch_.residual + inner_.error())) return Status::non_finite;
    if (!monotone_) return Status::not_monotone;
    return std::nullopt;
  }

  bool stalled() const { return inner_.stalled(); }
  bool out_of_time() const { return options_.time_limit && seconds() >= *options_.time_limit; }
  const Team& team() const { return team_; }
  const P& policy() const { return policy_; }
  const Options& options() const { return options_; }
  State& mutable_state() { return image_; }
  Index latest_retuning() const { return latest_retuning_; }
  bool inner_missed() const { return inner_.missed(); }

  /// Of the latest point. A splitting that says nothing has x alone.
  Sizes sizes(bool typical) {
    const Ruler<Team> ruler{team_, typical};
    if constexpr (knows_sizes) {
      return map_.sizes(image_, ruler);
    } else if constexpr (measures_from_origin) {
      return {.primal = distance(image_, origin_) * ruler.evenness(image_)};
    } else {
      return {.primal = ruler(image_)};
    }
  }

  /// At a step that minty chose, the optimality conditions hold to this multiple of the residual. At least 1.
  double error_gain() const {
    if constexpr (requires { map_.error_gain(); } && !steps_are_set) {
      return std::max(map_.error_gain(), 1.0);
    } else {
      return 1;
    }
  }

  /// The residual at which the run would stop, and the size of the point if it is known.
  void aim_inner_solvers(double target, double size) {
    inner_.aim_at(target);
    size_ = size;
  }

  Summary summary(Status status) const {
    return {.status = status,
            .iterations = count(),
            .residual = residual(),
            .seconds = seconds(),
            .restarts = restarts_,
            .distance_lower_bound = distance_.value(),
            .inner_error = inner_.error(),
            .inner_iterations = inner_.iterations(),
            .inner_misses = inner_.misses()};
  }

  /// Goes on to the next checked evaluation, making `most` evaluations or fewer.
  void advance(Index most) {
    if (count() > 0) leave_checked();
    if constexpr (!always_checked) {
      Index interval =
          std::min(most, options_.check_interval.value_or(default_check_interval(map_, count())));
      if constexpr (requires { run_.check_within(Index{}); }) {
        interval = std::min(interval, run_.check_within(epoch_.count));
      }
      // The first evaluation of an epoch is checked: restart rules compare with it.
      for (Index left = epoch_.count == 0 ? 0 : interval - 1; left > 0 && !cuts_short();) {
        const Index burst = std::min(left, evaluations_between_clock_reads());
        run_unchecked(burst);
        left -= burst;
      }
    }
    evaluate_checked();
  }

 private:
  using Run = decltype(start_run(std::declval<const P&>(), std::declval<const State&>(),
                                 std::declval<const Team&>()));
  using Map = decltype(detail::bind(std::declval<S&>(), std::declval<const State&>(), Context{}));

  static constexpr Traits traits = traits_of<S>;
  static constexpr bool policy_sets_step = requires(Run& run) { run.step(Index{}); };
  static constexpr bool one_map =
      traits.firmly_nonexpansive && !traits.time_varying && !traits.estimates_error && !policy_sets_step;
  static constexpr bool steps_are_set = traits.time_varying || policy_sets_step;
  static constexpr bool always_checked = traits.inexact || steps_are_set;
  static constexpr bool knows_sizes = requires(Map map, State& y, Ruler<Team> ruler) { map.sizes(y, ruler); };
  static constexpr bool measures_from_origin =
      !knows_sizes && requires(Map map, State& y) { map.squared_distance(y, y); };
  static constexpr bool fused =
      UpdatesBlocks<Run> && requires(Map map, State& y) { map.sweep(y, KeepImage<Scalar>{}); };

  State checked(State start, const Options& options) const {
    team_.together([&] {
      require_compatible<S>(policy_);
      validate(options);
      require_finite("the start", start);
    });
    team_.require_same("every option but time_limit and threads, and the traits of the operators,",
                       options.tolerance.value_or(-1), options.relative_tolerance, options.max_iterations,
                       options.check_interval.value_or(0), static_cast<int>(options.inner.criterion),
                       options.inner.initial, options.inner.delta, traits.inexact, traits.trusted);
    return start;
  }

  void begin(const Options& options) {
    options_ = options;
    inner_ = InnerControl(options.inner, options.tolerance.value_or(0));
    size_ = 0;
    epoch_ = {};
    distance_ = {};
    restarts_ = latest_retuning_ = 0;
    monotone_ = true;
    test_.forget();
  }

  /// The members of a team have different clocks, so they wait for the next check, where they agree.
  bool cuts_short() const { return team_.size() == 1 && out_of_time(); }

  /// About a millisecond's worth.
  Index evaluations_between_clock_reads() const {
    if (!options_.time_limit) return std::numeric_limits<Index>::max();
    return 1 + static_cast<Index>(1e-3 * static_cast<double>(count()) / (seconds() + 1e-6));
  }

  /// From the checked pair (y, Ty) to the next query, by a restart or by the policy's step.
  void leave_checked() {
    if constexpr (Restarts<Run>) {
      if (run_.should_restart(epoch_) && !policy_rejects_image()) {
        query_ = image_;
        if constexpr (requires { map_.retune(query_); }) {
          if (!is_down_to_rounding() && map_.retune(query_)) {
            test_.forget();
            latest_retuning_ = count();
          }
        }
        run_.restart(query_);
        epoch_.count = 0;
        ++restarts_;
        return;
      }
    }
    step_policy(epoch_.count - 1);
  }

  bool policy_rejects_image() {
    if constexpr (requires { run_.rejects(query_, image_); }) {
      return run_.rejects(query_, image_);
    } else {
      return false;
    }
  }

  /// Such moves say nothing about the steps.
  bool is_down_to_rounding() {
    if constexpr (knows_sizes) {
      const Sizes plain = sizes(false);
      const double noise = 64 * epsilon<Scalar> * plain.whole();
      const double error = residual() + inner_error();
      return error <= noise && error <= noise * share_of_the_rest(plain, sizes(true));
    } else {
      return false;
    }
  }

  void step_policy(Index k) {
    team_.guard([&] { advance_query(run_, k, pass_, query_, image_); });
  }

  // A map that is shared makes its sum before it runs any code that may throw.
  void apply_map() {
    team_.guard([&] { map_.apply(query_, image_); });
  }

  void run_unchecked(Index evaluations) {
    const Index first = epoch_.count;
    const Index end = first + evaluations;
    if constexpr (!fused) {
      for (Index k = first; k < end; ++k) {
        apply_map();
        step_policy(k);
      }
    } else if constexpr (State::SizeAtCompileTime == Eigen::Dynamic) {
      for (Index k = first; k < end; ++k) sweep(query_, k);
    } else {
      sweep_in_registers(first, end);
    }
    epoch_.count += evaluations;
    epoch_.total += evaluations;
  }

  void sweep(State& query, Index k) {
    team_.guard([&] { map_.sweep(query, policy_sink(run_, k, query.data())); });
  }

  [[gnu::flatten, gnu::noinline]] void sweep_in_registers(Index k, Index end) {
    State query = query_;
    for (; k < end; ++k) sweep(query, k);
    query_ = query;
  }

  void evaluate_checked() {
    if constexpr (requires { map_.begin_evaluation(count()); }) map_.begin_evaluation(count());
    if constexpr (policy_sets_step) {
      static_assert(
          requires { map_.set_step(1.0); },
          "minty: this policy sets the step of T, so it needs a splitting such as inclusion or alm");
      map_.set_step(run_.step(epoch_.count));
    }
    epoch_.previous_residual = epoch_.residual;
    if constexpr (traits.inexact) {
      const double floor =
          size_ > 0 ? 2 * epsilon<Scalar> * size_
                    : 8 * epsilon<Scalar> * static_cast<double>(std::sqrt(team_.sum(query_.squaredNorm())));
      const auto solve_own = [&](double tolerance) { return map_.apply(query_, image_, tolerance); };
      epoch_.residual = inner_.evaluate(
          count(), floor, [&](double tolerance) { return team_.certify(tolerance, solve_own); },
          [&] { return measure_residual(); });
    } else {
      apply_map();
      epoch_.residual = measure_residual();
    }
    ++epoch_.total;
    if (++epoch_.count == 1) epoch_.first_residual = epoch_.previous_residual = epoch_.residual;
    if (fault()) return;
    const auto in_norm = [&](const State& a, const State& b) { return distance(a, b); };
    if (!test_.passes(query_, image_, inner_.error(), in_norm)) monotone_ = false;
    if (one_map && monotone_) distance_.observe(policy_, epoch_, inner_.error());
  }

  double measure_residual() {
    if constexpr (requires { map_.residual(); }) {
      return static_cast<double>(map_.residual());
    } else {
      return distance(query_, image_);
    }
  }

  double distance(const State& a, const State& b) {
    const Scalar square = squared_distance_of(map_, pass_, team_, a, b);
    // A negative square shows that the splitting's steps define no norm.
    monotone_ = monotone_ && (square >= 0 || is_nan(square));
    return static_cast<double>(std::sqrt(std::abs(square)));
  }

  Stopwatch watch_;
  Team team_;
  P policy_;
  State query_;
  Map map_;
  State image_;
  Run run_;
  Pass<State> pass_;
  std::conditional_t<one_map && !traits.trusted, MonotonicityTest<State>, NoTest> test_;
  State origin_;
  Options options_;
  Epoch epoch_;
  InnerControl inner_;
  DistanceBound distance_;
  Index restarts_ = 0;
  Index latest_retuning_ = 0;
  double size_ = 0;
  bool monotone_ = true;
};

}  // namespace minty::detail
