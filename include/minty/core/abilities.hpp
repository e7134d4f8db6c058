// What a splitting or a policy may be able to do. T is the part, and V the type of the state. Users' parts
// may have those in `ability`; those in `detail` are for the built-in ones. detail/fallbacks.hpp says what
// happens without each.
#pragma once

#include <minty/core/concepts.hpp>
#include <minty/core/detail/robust_norm.hpp>
#include <optional>

namespace minty {

/// A misspelt member is simply absent, so state what you meant: `static_assert(minty::ability::Retunes<T>)`.
namespace ability {

/// `sweep(y, emit)` hands Ty over entry by entry, so that the policy's step joins the same pass.
template <class T, class V = Eigen::VectorXd>
concept Sweeps = detail::SweepsOn<T, V>;

/// `size()` is the only length that the state may have.
template <class T>
concept FixesSize = requires(T& splitting) {
  { splitting.size() } -> std::convertible_to<Index>;
};

/// `solution(image)` is the x that a state stands for.
template <class T, class V = Eigen::VectorXd>
concept ReportsSolution = requires(const T& splitting, const V& image) {
  { splitting.solution(image) } -> detail::Dense;
};

/// `dual(image)` is the multipliers that a state stands for.
template <class T, class V = Eigen::VectorXd>
concept ReportsDual = requires(const T& splitting, const V& image) {
  { splitting.dual(image) } -> detail::Dense;
};

/// `squared_distance(a, b)` is in the norm in which T is firmly nonexpansive.
template <class T, class V = Eigen::VectorXd>
concept HasOwnNorm = requires(T& splitting, const V& state) {
  { splitting.squared_distance(state, state) } -> std::convertible_to<typename V::Scalar>;
};

/// `retune(state)` may change the steps at a restart, and the state to match; it says whether T has changed.
template <class T, class V = Eigen::VectorXd>
concept Retunes = requires(T& splitting, V& state) { static_cast<bool>(splitting.retune(state)); };

/// `restart(y)` makes the run of a policy forget its past.
template <class T, class V = Eigen::VectorXd>
concept Restarts = requires(T& run, const V& query) { run.restart(query); };

/// `check_within(count)` is the most evaluations, `count` into an epoch, up to the next check.
template <class T>
concept AsksForChecks = requires(const T& rule, Index count) {
  { rule.check_within(count) } -> std::convertible_to<Index>;
};

/// `validate()` throws if the parameters of a policy or a rule are out of range.
template <class T>
concept Validates = requires(const T& parameters) { parameters.validate(); };

}  // namespace ability

namespace detail {

/// `bind(start, context)` returns the map T of one run, with its work vectors.
template <class T, class V>
concept Binds = requires(T& splitting, const V& start) { splitting.bind(start, Context{}); };

/// `initial_state()` is the start where none is given.
template <class T>
concept HasInitialState = requires(const T& splitting) {
  { splitting.initial_state() } -> Dense;
};

/// `apply` or `sweep` takes a tolerance last, and returns a `Certificate`.
template <class T, class V>
concept TakesTolerance = requires(T& map, V& state) { map.apply(state, state, 1.0); } ||
                         requires(T& map, V& state) { map.sweep(state, AnyEmit{}, 1.0); };

/// `z(image)` is the second block of ADMM.
template <class T, class V>
concept ReportsSecondBlock = requires(const T& map, const V& image) {
  { map.z(image) } -> Dense;
};

struct ObjectiveAndGap {
  double objective = 0;
  double gap = 0;
};

/// `objective_and_gap(image)` measures a state, and `gap_tolerance` may ask to stop on it.
template <class T, class V>
concept ReportsGap = requires(const T& map, const V& image) {
  { map.objective_and_gap(image) } -> std::same_as<ObjectiveAndGap>;
};

/// `residual()` of the latest evaluation stands in for ‖Ty − y‖.
template <class T>
concept ReportsResidual = requires(T& map) {
  { map.residual() } -> std::convertible_to<double>;
};

/// `sizes(image, robust_norm)` is what the test with no units holds the residual against.
template <class T, class V>
concept ReportsSizes = requires(T& map, const V& image, const RobustNorm<Alone>& robust_norm) {
  { map.sizes(image, robust_norm) } -> std::same_as<Sizes>;
};

/// `confirms_entries(y)` has the last word in that test, on what the norms cannot show.
template <class T, class V>
concept ConfirmsEntries = requires(T& map, const V& query) {
  { map.confirms_entries(query) } -> std::same_as<bool>;
};

/// `error_gain()` times the residual bounds the optimality conditions, at a step that minty chose.
template <class T>
concept ReportsGain = requires(const T& map) {
  { map.error_gain() } -> std::same_as<double>;
};

/// `step_size()` is the step of T, where that is the resolvent of one operator.
template <class T>
concept ReportsStep = requires(const T& map) {
  { map.step_size() } -> std::convertible_to<double>;
};

/// `set_step(step)` changes that step, which moves no fixed point.
template <class T>
concept TakesStep = requires(T& map) { map.set_step(1.0); };

/// `begin_evaluation(k)` comes before each checked evaluation of a T that varies.
template <class T>
concept CountsEvaluations = requires(T& map, Index k) { map.begin_evaluation(k); };

/// `check_interval(count)` suits a map whose checks cost more or less than usual.
template <class T>
concept PacesChecks = requires(const T& map, Index count) {
  { map.check_interval(count) } -> std::convertible_to<Index>;
};

/// `reset(start)` readies a map for another run in the same memory.
template <class T, class V>
concept Resets = requires(T& map, const V& start) { map.reset(start); };

/// `weigh_entries(weights)` gives the factors whose Euclidean norm is the map's own, or is close to that.
template <class T, class V>
concept WeighsEntries = requires(const T& map, V& weights) { map.weigh_entries(weights); };

/// `begin_step(share)` tells an extragradient step how much of the latest image is in its query. `apply` then
/// moves the query to where that image is exact.
template <class T>
concept LooksAhead = requires(T& map) { map.begin_step(std::optional<double>()); };

/// `start(y)` returns the run of a policy that has a state of its own.
template <class T, class V>
concept Starts = requires(const T& policy, const V& start) { policy.start(start); };

/// `start(y, team)` does so for one that takes inner products.
template <class T, class V, class Team>
concept StartsInTeam =
    requires(const T& policy, const V& start, const Team& team) { policy.start(start, team); };

/// `update(k)` is a closure (block, y, Ty) → next y, which is what `entrywise` becomes in a run.
template <class T>
concept UpdatesBlocks = requires(T& run, Index k) { run.update(k); };

/// `should_restart(epoch)` is asked at each checked evaluation.
template <class T>
concept DecidesRestarts = requires(T& run, const Epoch& epoch) {
  { run.should_restart(epoch) } -> std::convertible_to<bool>;
};

/// `ends_epoch(epoch, y, image)` is the same, for a run that looks at the points too. Its `retreat(y)` may
/// take back a leap to where T is not finite, and its `bound(n)` is that of the present epoch.
template <class T, class V>
concept WatchesPoints = requires(T& run, const Epoch& epoch, const V& state) {
  { run.ends_epoch(epoch, state, state) } -> std::same_as<bool>;
};

/// `finish_step(k, y)` may move y again, after the pass that made it.
template <class T, class V>
concept FinishesSteps = requires(T& run, Index k, V& query) { run.finish_step(k, query); };

/// `adapt_to(map)` shows the `FullMap` to a run, at its start and whenever T has changed.
template <class T, class Map>
concept AdaptsTo = requires(T& run, const Map& map) { run.adapt_to(map); };

/// `count_work(work)` tells it what an evaluation costs, and `allows_retuning()` whether T may still change.
template <class T>
concept CountsWork = requires(T& run) {
  run.count_work(1.0);
  { run.allows_retuning() } -> std::same_as<bool>;
};

/// `steps_leapt()` is how many plain steps its extrapolations have stood for.
template <class T>
concept Leaps = requires(const T& run) { run.steps_leapt(); };

/// `share_of_image(k)` is that of T y_{k−1} in y_k, if the rest is an anchor.
template <class T>
concept SharesImage = requires(const T& run, Index k) { run.share_of_image(k); };

/// `validate_for_extragradient()` throws unless the parameters suit that splitting.
template <class T>
concept DrivesExtragradient = requires(const T& policy) { policy.validate_for_extragradient(); };

/// `rejects(y, image)` says that a safeguard drops this evaluation.
template <class T, class V>
concept Rejects = requires(T& run, const V& state) {
  { run.rejects(state, state) } -> std::same_as<bool>;
};

/// `step(k)` is the step that the policy wants T to have.
template <class T>
concept SetsSteps = requires(T& run, Index k) {
  { run.step(k) } -> std::convertible_to<double>;
};

/// `bound(n)` is the most that r_n²/R² can be.
template <class T>
concept Bounded = requires(const T& policy, Index n) {
  { policy.bound(n) } -> std::convertible_to<double>;
};

}  // namespace detail
}  // namespace minty
