// A splitting and a policy as the driver sees them: with every ability, their own or its fallback.
#pragma once

#include <minty/core/detail/entrywise_run.hpp>
#include <minty/core/detail/signatures.hpp>
#include <minty/core/detail/source.hpp>
#include <minty/core/detail/work.hpp>
#include <optional>

namespace minty::detail {

/// The map T of one run: what `bind` returns, or the splitting itself.
template <class S, class State>
decltype(auto) bind(S& splitting, const State& start, const Context& context) {
  if constexpr (NamesBind<S> && !IsMap<S>) {
    static_assert(Binds<S, State>, "minty: this splitting does not take a start of this vector type");
    return splitting.bind(start, context);
  } else {
    check_splitting_members<S, State>();
    if constexpr (ability::FixesSize<S>) require_size("the start", start.size(), splitting.size());
    return (splitting);
  }
}

/// `Given` is a map, or a reference to one.
template <class Given, class State, class Team>
class FullMap {
  using Map = std::remove_reference_t<Given>;
  using Scalar = typename State::Scalar;

 public:
  static constexpr bool sweeps = ability::Sweeps<Map, State>;
  static constexpr bool has_dual = ability::ReportsDual<Map, State>;
  static constexpr bool has_gap = ReportsGap<Map, State>;
  static constexpr bool knows_sizes = ReportsSizes<Map, State>;
  static constexpr bool has_weights = WeighsEntries<Map, State>;
  static constexpr bool has_hidden_norm = ability::HasOwnNorm<Map, State> && !has_weights;
  static constexpr bool looks_ahead = LooksAhead<Map>;

  FullMap(const auto& make, const Team& team, Index size, int threads)
      : team_(team),
        map_(team.together(make)),
        pass_(size, threads),
        origin_(zeros<State>(ability::HasOwnNorm<Map, State> && !knows_sizes ? size : 0)) {}

  const Pass<State>& pass() const { return pass_; }

  /// An inexact map takes a tolerance, and returns a certificate.
  auto apply(State& query, State& image, std::same_as<double> auto... tolerance) {
    if constexpr (requires { map_.apply(query, image, tolerance...); }) {
      return map_.apply(query, image, tolerance...);
    } else {
      static_assert(sweeps,
                    "minty: a splitting needs void apply(const Vector& y, Vector& out), for the vector type "
                    "of the state");
      return sweep(query, KeepImage<Scalar>{image.data()}, tolerance...);
    }
  }

  template <class Sink>
  auto sweep(const State& query, const Sink& sink, std::same_as<double> auto... tolerance) {
    return map_.sweep(query, Emit<State, Sink>{&pass_, query.data(), sink}, tolerance...);
  }

  decltype(auto) solution(const State& image) const {
    if constexpr (ability::ReportsSolution<Map, State>) {
      return std::as_const(map_).solution(image);
    } else {
      return (image);
    }
  }

  decltype(auto) dual(const State& image) const {
    if constexpr (has_dual) {
      return std::as_const(map_).dual(image);
    } else {
      return Vector<Scalar>();
    }
  }

  decltype(auto) z(const State& image) const {
    if constexpr (ReportsSecondBlock<Map, State>) {
      return std::as_const(map_).z(image);
    } else {
      return Vector<Scalar>();
    }
  }

  ObjectiveAndGap objective_and_gap(const State& image) const { return map_.objective_and_gap(image); }
  std::optional<double> gap_tolerance() const { return map_.gap_tolerance; }

  /// Euclidean, unless the map has a norm of its own. A negative square shows that its steps define none.
  double distance(const State& a, const State& b) {
    Scalar square = 0;
    if constexpr (ability::HasOwnNorm<Map, State>) {
      square = static_cast<Scalar>(map_.squared_distance(a, b));
    } else {
      square = team_.sum(pass_.squared_distance(a.data(), b.data()));
    }
    has_norm_ = has_norm_ && (square >= 0 || is_nan(square));
    return static_cast<double>(std::sqrt(std::abs(square)));
  }

  void weigh_entries(State& weights) const { std::as_const(map_).weigh_entries(weights); }

  bool chose_steps() const {
    if constexpr (requires { map_.is_tuned(); }) return map_.is_tuned();
    return true;
  }

  bool begin_step(std::optional<double> share) { return map_.begin_step(share); }

  bool has_norm() const { return has_norm_; }

  double residual(const State& query, const State& image) {
    if constexpr (ReportsResidual<Map>) {
      return static_cast<double>(map_.residual());
    } else {
      return distance(query, image);
    }
  }

  /// A map that says nothing has x alone.
  Sizes sizes(const State& image, bool typical) {
    const RobustNorm<Team> robust_norm{team_, typical};
    if constexpr (knows_sizes) {
      return map_.sizes(image, robust_norm);
    } else if constexpr (ability::HasOwnNorm<Map, State>) {
      return {.primal = distance(image, origin_) * robust_norm.evenness(image)};
    } else {
      return {.primal = robust_norm(image)};
    }
  }

  bool confirms_entries(const State& query) {
    if constexpr (ConfirmsEntries<Map, State>) return map_.confirms_entries(query);
    return true;
  }

  double error_gain() const {
    if constexpr (ReportsGain<Map>) return std::max(map_.error_gain(), 1.0);
    return 1;
  }

  double step_size() const {
    if constexpr (ReportsStep<Map>) return map_.step_size();
    return 1;
  }

  void set_step(double step) {
    static_assert(TakesStep<Map>,
                  "minty: this policy sets the step of T, so it needs a splitting such as inclusion or alm");
    map_.set_step(step);
  }

  void begin_evaluation(Index k) {
    if constexpr (CountsEvaluations<Map>) map_.begin_evaluation(k);
  }

  /// A check costs about three evaluations, and the stop comes half an interval late. `count` evaluations
  /// into a run, √(6·count) makes the sum of the two least.
  Index check_interval(Index count) const {
    if constexpr (PacesChecks<Map>) return map_.check_interval(count);
    return std::clamp<Index>(static_cast<Index>(std::sqrt(6 * static_cast<double>(count))), 10, 400);
  }

  static constexpr bool retunes = ability::Retunes<Map, State>;
  bool retune(State& state) {
    if constexpr (retunes) return static_cast<bool>(map_.retune(state));
    return false;
  }

  void reset(const State& start) {
    has_norm_ = true;
    if constexpr (Resets<Map, State>) map_.reset(start);
  }

 private:
  Team team_;
  Given map_;
  Pass<State> pass_;
  State origin_;
  bool has_norm_ = true;
};

template <class Run, class State>
auto with_kept_vectors(Run run, const State& start) {
  check_run_members<Run, State>();
  if constexpr (ActsOnEntries<Run, typename State::Scalar>) {
    return EntrywiseRun<Run, State>(std::move(run), start);
  } else {
    return run;
  }
}

/// The policy's state in one run: what `start` returns, or a copy of the policy.
template <class P, class State, class Team>
auto start_run(const P& policy, const State& start, [[maybe_unused]] const Team& team) {
  if constexpr (StartsInTeam<P, State, Team>) {
    return with_kept_vectors(policy.start(start, team), start);
  } else if constexpr (Starts<P, State>) {
    return with_kept_vectors(policy.start(start), start);
  } else {
    check_start_member<P, State>();
    return with_kept_vectors(policy, start);
  }
}

template <class Run, class State>
void restart_run(Run& run, const State& query) {
  if constexpr (ability::Restarts<Run, State>) run.restart(query);
}

/// Of a run or a restart rule.
template <class T>
Index check_within_of(const T& part, Index count) {
  if constexpr (ability::AsksForChecks<T>) return part.check_within(count);
  return std::numeric_limits<Index>::max();
}

template <class P, class State, class Team>
class FullPolicy {
  using Run = decltype(start_run(std::declval<const P&>(), std::declval<const State&>(),
                                 std::declval<const Team&>()));

 public:
  static constexpr bool fuses = UpdatesBlocks<Run>;
  static constexpr bool may_restart = DecidesRestarts<Run> || WatchesPoints<Run, State>;
  static constexpr bool sets_steps = SetsSteps<Run>;

  FullPolicy(const P& policy, const State& start, const Team& team)
      : run_(team.together([&] { return start_run(policy, start, team); })) {}

  /// The sink that turns (y_k, T y_k) into y_{k+1}, in place.
  auto sink(Index k, State& query) {
    return [out = query.data(), next = run_.update(k)](auto at, const auto& y, const auto& image) {
      at.store(out, next(at, y, image));
    };
  }

  void advance(Index k, const Pass<State>& pass, State& query, const State& image) {
    if constexpr (fuses) {
      Emit<State, decltype(sink(k, query))>{&pass, query.data(), sink(k, query)}(source_of(image.data()));
      finish_step(k, query);
    } else {
      run_.advance(k, query, image);
    }
  }

  void finish_step([[maybe_unused]] Index k, [[maybe_unused]] State& query) {
    if constexpr (FinishesSteps<Run, State>) run_.finish_step(k, query);
  }

  /// Never from a point that a safeguard drops.
  bool wants_restart(const Epoch& epoch, const State& query, const State& image) {
    bool due = false;
    if constexpr (WatchesPoints<Run, State>) due = run_.ends_epoch(epoch, query, image);
    if constexpr (DecidesRestarts<Run>) due = run_.should_restart(epoch) || due;
    if constexpr (Rejects<Run, State>) due = due && !run_.rejects(query, image);
    return due;
  }

  void count_work([[maybe_unused]] const auto& splitting, [[maybe_unused]] Index size) {
    if constexpr (CountsWork<Run>) run_.count_work(work_of(splitting, size));
  }

  bool allows_retuning() const {
    if constexpr (CountsWork<Run>) return run_.allows_retuning();
    return true;
  }

  template <class Map>
  void adapt_to([[maybe_unused]] const Map& map) {
    if constexpr (AdaptsTo<Run, Map>) run_.adapt_to(map);
  }

  bool retreat([[maybe_unused]] State& query) {
    if constexpr (WatchesPoints<Run, State>) return run_.retreat(query);
    return false;
  }

  double steps_leapt() const {
    if constexpr (Leaps<Run>) return run_.steps_leapt();
    return 0;
  }

  void forget_moves() {
    if constexpr (WatchesPoints<Run, State>) run_.forget_moves();
  }

  /// Whichever of the two knows the bound of this epoch.
  const auto& bounded(const P& policy) const {
    if constexpr (WatchesPoints<Run, State>) {
      return run_;
    } else {
      return policy;
    }
  }

  std::optional<double> share_of_image([[maybe_unused]] Index k) const {
    if constexpr (SharesImage<Run>) return run_.share_of_image(k);
    return std::nullopt;
  }

  void restart(const State& query) { restart_run(run_, query); }
  Index check_within(Index count) const { return check_within_of(run_, count); }
  double step(Index k) { return run_.step(k); }

 private:
  Run run_;
};

}  // namespace minty::detail
