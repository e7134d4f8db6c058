// What the splittings of resolvents share: their operators, one step that is found and retuned, and the
// making of a map for each run.
#pragma once

#include <minty/splittings/detail/formed.hpp>
#include <minty/splittings/detail/resolver.hpp>
#include <minty/splittings/detail/step_search.hpp>
#include <minty/splittings/detail/sum_scales.hpp>
#include <tuple>

namespace minty::detail {

/// What such a map is given, before a `Resolver` for each operator.
template <class Team, class Scales = OneScale>
struct MapSetup {
  TunedStep& step;
  double hint;  ///< The operators' own, or 0.
  Team team;
  Index size;
  Context context;
  const Scales* scales;
};

template <template <class, class...> class Map, Resolvent First, Resolvent... Rest>
class ResolventSplitting {
 public:
  using DataParts = PartsOf<void, First, Rest...>;
  static constexpr bool may_be_complex = handed_on<First, Rest...> == OnComplex::own;
  static constexpr Traits traits = joint_traits<First, Rest...>;

  ResolventSplitting(First first, Rest... rest, std::optional<double> step)
      : size_(common_size("operator B", first, rest...)),
        scales_(size_),
        hint_(hint_for(step, first, rest...)),
        operators_(std::move(first), std::move(rest)...),
        step_("step", step, [&] { return hint_; }) {}

  auto sharing_team() const { return team_of(std::get<0>(operators_)); }
  double step() const { return step_.value(); }

  double counted_work(Index size) const {
    return std::apply([size](const auto&... op) { return (work_of(op, size) + ...); }, operators_);
  }

  TunedStep& tuning() { return step_; }

  auto initial_state() const
    requires FixesVector<First, Rest...>
  {
    return zeros<VectorOf<First, Rest...>>(size_);
  }

  template <class State>
  auto bind(const State& start, const Context& context) {
    if (!context.steps_are_set) settle_step(start);
    return new_map<State>(start.size(), context);
  }

 protected:
  using Scales = typename ResolventScales<First, Rest...>::type;

  const Scales& scales() const { return scales_; }
  std::tuple<First, Rest...>& operators() { return operators_; }

  /// A `Splitting` of the same operators, borrowed, for a variable of this form.
  template <template <class...> class Splitting>
  auto remade_as(const auto& form) {
    return std::apply(
        [&](auto&... op) {
          return formed(
              Splitting<decltype(flattened(std::ref(held(op)), form))...>(
                  flattened(std::ref(held(op)), form)..., scales_.vary() ? std::nullopt : std::optional(1.0)),
              form);
        },
        operators_);
  }

  Index fixed_size() const { return size_; }

  /// No step changes a projection.
  template <class State>
  void settle_step(const State& start) const {
    if constexpr (!(traits_of<First>.indicator && ... && traits_of<Rest>.indicator))
      search_step(
          step_, start, [&] { return new_map<State>(start.size(), {}); }, 1, sharing_team());
  }

 private:
  /// Chooses the scales too, unless a step is given.
  double hint_for([[maybe_unused]] std::optional<double> step, const First& first, const Rest&... rest) {
    const double hint = shared_step_hint(team_of(first), first, rest...);
    if constexpr (Scales::may_vary) return step ? hint : hint / even_out_sum(scales_, first, rest...);
    return hint;
  }

  template <class State>
  [[gnu::cold]] auto new_map(Index size, const Context& context) const {
    const MapSetup<TeamOf<First>, Scales> setup{step_, hint_, sharing_team(), size, context, &scales_};
    return std::apply(
        [&](auto&... op) {
          return Map<State, First, Rest...>{setup, {op, "the start", size, context.threads}...};
        },
        operators_);
  }

  Index size_;
  Scales scales_;
  double hint_;
  mutable std::tuple<First, Rest...> operators_;
  mutable TunedStep step_;
};

}  // namespace minty::detail
