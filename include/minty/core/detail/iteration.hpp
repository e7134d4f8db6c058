// A run in progress. It moves from one checked evaluation to the next; in between, the splitting hands Ty to
// the policy block by block, and nothing is stored or measured.
#pragma once

#include <minty/core/detail/composition.hpp>
#include <minty/core/detail/distance_bound.hpp>
#include <minty/core/detail/fallbacks.hpp>
#include <minty/core/detail/formed_run.hpp>
#include <minty/core/detail/inner_control.hpp>
#include <minty/core/detail/monotonicity_test.hpp>
#include <minty/core/detail/retuning_guard.hpp>
#include <minty/core/detail/stopwatch.hpp>
#include <minty/core/options.hpp>
#include <minty/core/result.hpp>

namespace minty::detail {

/// Observers and `iterate` see this object through its const members, as "the step".
template <class S, class P, class V, class OwnForms = Forms<>>
class Iteration {
  using Bound = decltype(detail::bind(std::declval<S&>(), std::declval<const V&>(), Context{}));
  using Map = FullMap<Bound, V, TeamOf<S>>;

 public:
  using State = V;
  using Scalar = typename State::Scalar;
  using Team = TeamOf<S>;

  /// The splitting must outlive the iteration.
  Iteration(S& splitting, const P& policy, State start, const Options& options, const OwnForms& forms = {})
      : forms_(forms),
        team_(team_of(splitting)),
        parameters_(policy),
        query_(checked(std::move(start), options)),
        map_([&]() -> Bound { return detail::bind(splitting, query_, context_of(options)); }, team_,
             query_.size(), options.threads),
        image_(zeros<State>(query_.size())),
        probe_(unset_like(query_)),
        policy_(policy, query_, team_),
        test_(query_.size()) {
    policy_.count_work(splitting, query_.size());
    begin(options);
  }

  /// Begins another run in the same memory, on the same number of threads.
  void reset(const auto& start, const Options& options) {
    watch_ = {};
    validate(options);
    assign_checked("the start", query_, start);
    policy_.restart(query_);
    map_.reset(query_);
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
  double step_size() const { return map_.step_size(); }
  /// y and Ty.
  const State& query() const { return query_; }
  const State& state() const { return image_; }
  decltype(auto) x() const { return forms_.x.shown(map_.solution(image_)); }
  decltype(auto) z() const { return forms_.z.shown(map_.z(image_)); }
  decltype(auto) dual() const {
    if constexpr (Map::has_dual) {
      return forms_.dual.shown(map_.dual(image_));
    } else {
      return map_.dual(image_);
    }
  }

  /// A tuple of views, one for each term of a sum.
  auto multipliers() const
    requires OwnForms::has_terms
  {
    const auto dual = map_.dual(image_);
    return std::apply(
        [&](const auto&... term) {
          return std::tuple(term.form.view(dual.segment(term.first, term.size))...);
        },
        forms_.terms);
  }

  double objective() const
    requires Map::has_gap
  {
    return measured().objective;
  }

  double gap() const
    requires Map::has_gap
  {
    return measured().gap;
  }

  /// What has gone wrong, if anything.
  Verdict fault() const {
    if (!is_finite(epoch_.residual + inner_.error())) return Status::non_finite;
    if (!monotone_ || !map_.has_norm()) return Status::not_monotone;
    return std::nullopt;
  }

  bool stalled() const { return inner_.stalled(); }
  bool out_of_time() const { return options_.time_limit && seconds() >= *options_.time_limit; }
  const Team& team() const { return team_; }
  const P& policy() const { return parameters_; }
  const Options& options() const { return options_; }
  const OwnForms& forms() const { return forms_; }
  std::optional<double> gap_tolerance() const { return map_.gap_tolerance(); }
  State& mutable_state() { return image_; }
  double steps_leapt() const { return policy_.steps_leapt(); }
  Index latest_retuning() const { return latest_retuning_; }
  bool inner_missed() const { return inner_.missed(); }

  [[gnu::noinline]] Sizes sizes(bool typical) { return map_.sizes(image_, typical); }
  double error_gain() const { return steps_are_set ? 1 : map_.error_gain(); }

  /// The part of the residual in the entries that T moves away from zero, by more than `pace` of themselves.
  /// A leap may overshoot, so after one, those count too that come back, unless they are about to vanish.
  double drift(double pace) {
    const auto fastest_return = static_cast<Scalar>(steps_leapt() > 0 ? 1 / static_cast<double>(count()) : 0);
    const auto drifts = [&](Index i) {
      const Scalar size = std::abs(image_[i]);
      const Scalar growth = size - std::abs(query_[i]);
      return std::abs(growth) > static_cast<Scalar>(pace) * size && -growth < fastest_return * size;
    };
    Index first = 0;
    while (first < image_.size() && !drifts(first)) ++first;
    if (team_.sum(first < image_.size() ? 1 : 0) == 0) return 0;
    probe_ = image_;
    for (Index i = first; i < image_.size(); ++i) {
      if (drifts(i)) probe_[i] = query_[i];
    }
    const double whole = map_.distance(query_, image_);
    return whole > 0 ? residual() * (map_.distance(probe_, image_) / whole) : 0;
  }

  bool confirms_entries() { return map_.confirms_entries(query_); }

  /// Evaluates T at zero, or next to it: at this `share` of y. If `takes(residual, inner error)`, the run
  /// restarts from zero. Otherwise it stays. Either way the latest evaluation is made anew, and the count
  /// stands.
  [[gnu::cold]] bool try_zero(Scalar share, const auto& takes) {
    probe_ = query_;
    query_ *= share;
    map_.reset(query_);
    InnerControl trial;
    const double at_zero = residual_at_query(trial, 0, 0);
    inner_.add_work_of(trial);
    const bool moves = is_finite(at_zero + trial.error()) && takes(at_zero, trial.error());
    if (moves) {
      query_.setZero();
      policy_.restart(query_);
      if constexpr (Run::sets_steps) map_.set_step(policy_.step(0));
      epoch_.count = 1;
    } else {
      query_ = probe_;
    }
    map_.reset(query_);
    test_.forget();
    epoch_.residual = residual_at_query(inner_, count() - 1, moves ? 0 : size_);
    if (epoch_.count == 1) epoch_.first_residual = epoch_.previous_residual = epoch_.residual;
    measured_at_ = 0;
    return moves;
  }

  /// The residual at which the run would stop, and the size of the point if it is known.
  void aim_inner_solvers(double target, double size) {
    inner_.aim_at(target);
    size_ = size;
  }

  /// For a test whose tolerance is on the residual times its gain.
  void keep_within_reach(double tolerance) { retuning_.keep_within_reach(tolerance); }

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
    if (count() > 0)
      policy_.wants_restart(epoch_, query_, image_) ? restart() : step_policy(epoch_.count - 1);
    if constexpr (!always_checked) run_to_next_check(most);
    evaluate();
    check();
  }

 private:
  using Run = FullPolicy<P, State, Team>;

  static constexpr Traits traits = traits_of<S>;
  static constexpr bool steps_are_set = traits.time_varying || Run::sets_steps;
  static constexpr bool one_map = traits.firmly_nonexpansive && !traits.estimates_error && !steps_are_set;
  static constexpr bool always_checked = traits.inexact || steps_are_set;

  static Context context_of(const Options& options) {
    return {.threads = options.threads,
            .restarts = Run::may_restart,
            .steps_are_set = steps_are_set,
            .has_tolerance = options.tolerance.has_value()};
  }

  /// Once for each step, and only if it is asked for.
  const ObjectiveAndGap& measured() const {
    if (std::exchange(measured_at_, count()) != count()) measured_ = map_.objective_and_gap(image_);
    return measured_;
  }

  /// A long vector then takes no memory until it is written.
  static State unset_like(const State& state) {
    if constexpr (State::SizeAtCompileTime == Eigen::Dynamic) return State(state.size());
    return state;
  }

  State checked(State start, const Options& options) const {
    team_.together([&] {
      require_compatible<S>(parameters_);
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
    retuning_ = {};
    epoch_ = {};
    distance_ = {};
    restarts_ = latest_retuning_ = measured_at_ = 0;
    monotone_ = true;
    test_.forget();
    policy_.adapt_to(map_);
  }

  /// The members of a team have different clocks, so they wait for the next check, where they agree.
  bool cuts_short() const { return team_.size() == 1 && out_of_time(); }

  /// About a millisecond's worth.
  Index evaluations_between_clock_reads() const {
    if (!options_.time_limit) return std::numeric_limits<Index>::max();
    return 1 + static_cast<Index>(1e-3 * static_cast<double>(count()) / (seconds() + 1e-6));
  }

  void restart() {
    if constexpr (Run::may_restart) {
      query_ = image_;
      if (Map::retunes && policy_.allows_retuning() && retuning_.is_safe(*this) && map_.retune(query_)) {
        test_.forget();
        latest_retuning_ = count();
        policy_.adapt_to(map_);
      }
      policy_.restart(query_);
      epoch_.count = 0;
      ++restarts_;
    }
  }

  void step_policy(Index k) {
    team_.guard([&] { policy_.advance(k, map_.pass(), query_, image_); });
  }

  void begin_step([[maybe_unused]] Index k) {
    if constexpr (Map::looks_ahead) {
      if (map_.begin_step(policy_.share_of_image(k))) policy_.forget_moves();
    }
  }

  // A map that is shared makes its sum before it runs any code that may throw.
  void apply_map() {
    team_.guard([&] { map_.apply(query_, image_); });
  }

  /// The first evaluation of an epoch is checked: restart rules compare with it.
  void run_to_next_check(Index most) {
    const Index interval = std::min({most, options_.check_interval.value_or(map_.check_interval(count())),
                                     policy_.check_within(epoch_.count)});
    for (Index left = epoch_.count == 0 ? 0 : interval - 1; left > 0 && !cuts_short();) {
      const Index burst = std::min(left, evaluations_between_clock_reads());
      run_unchecked(epoch_.count, epoch_.count + burst);
      epoch_.count += burst;
      epoch_.total += burst;
      left -= burst;
    }
  }

  void run_unchecked(Index first, Index end) {
    if constexpr (!(Map::sweeps && Run::fuses)) {
      for (Index k = first; k < end; ++k) {
        // `apply` may also find the solution and the multipliers, which nobody looks at here.
        if constexpr (Map::sweeps) {
          team_.guard([&] { map_.sweep(query_, KeepImage<Scalar>{image_.data()}); });
        } else {
          begin_step(k);
          apply_map();
        }
        step_policy(k);
      }
    } else if constexpr (State::SizeAtCompileTime == Eigen::Dynamic) {
      for (Index k = first; k < end; ++k) sweep(query_, k);
    } else {
      sweep_in_registers(first, end);
    }
  }

  void sweep(State& query, Index k) {
    team_.guard([&] { map_.sweep(query, policy_.sink(k, query)); });
    policy_.finish_step(k, query);
  }

  [[gnu::flatten, gnu::noinline]] void sweep_in_registers(Index k, Index end) {
    State query = query_;
    for (; k < end; ++k) sweep(query, k);
    query_ = query;
  }

  void evaluate() {
    map_.begin_evaluation(count());
    begin_step(epoch_.count);
    if constexpr (Run::sets_steps) map_.set_step(policy_.step(epoch_.count));
    epoch_.previous_residual = epoch_.residual;
    do {
      epoch_.residual = residual_at_query(inner_, count(), size_);
    } while (!is_finite(epoch_.residual) && retreat());
    ++epoch_.total;
    if (++epoch_.count == 1) epoch_.first_residual = epoch_.previous_residual = epoch_.residual;
  }

  bool retreat() {
    if (!policy_.retreat(query_)) return false;
    map_.reset(query_);
    return true;
  }

  /// Stores Ty, and measures the residual. An inner solver is held to the tolerance of evaluation k, at a
  /// point of this `size`, or 0 if that is unknown.
  [[gnu::noinline]] double residual_at_query(InnerControl& inner, Index k, double size) {
    const auto measure = [&] { return map_.residual(query_, image_); };
    if constexpr (traits.inexact) {
      const double rounding =
          size > 0 ? 2 * epsilon<Scalar> * size
                   : 8 * epsilon<Scalar> * static_cast<double>(std::sqrt(team_.sum(query_.squaredNorm())));
      const auto solve_own = [&](double tolerance) { return map_.apply(query_, image_, tolerance); };
      return inner.evaluate(
          k, rounding, [&](double tolerance) { return team_.certify(tolerance, solve_own); }, measure);
    } else {
      apply_map();
      return measure();
    }
  }

  /// Tests that T is firmly nonexpansive, and draws from that how far a solution must be.
  void check() {
    if (fault()) return;
    const auto in_norm = [&](const State& a, const State& b) { return map_.distance(a, b); };
    monotone_ = test_.passes(query_, image_, inner_.error(), in_norm);
    if (one_map && !fault()) distance_.observe(policy_.bounded(parameters_), epoch_, inner_.error());
  }

  Stopwatch watch_;
  OwnForms forms_;
  Team team_;
  P parameters_;
  State query_;
  Map map_;
  State image_;
  State probe_;  // Work space of `drift` and `try_zero`.
  Run policy_;
  std::conditional_t<one_map && !traits.trusted, MonotonicityTest<State>, NoTest> test_;

  Options options_;
  Epoch epoch_;
  InnerControl inner_;
  DistanceBound distance_;
  RetuningGuard<Scalar, Map::knows_sizes> retuning_;
  Index restarts_ = 0;
  Index latest_retuning_ = 0;
  double size_ = 0;

  bool monotone_ = true;
  mutable ObjectiveAndGap measured_;
  mutable Index measured_at_ = 0;
};

}  // namespace minty::detail
