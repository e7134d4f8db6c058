// The objective and the duality gap of a splitting, in each step and in the result, and as a stopping test.
#pragma once

#include <minty/core/abilities.hpp>
#include <minty/core/detail/formed_run.hpp>
#include <minty/linear/identity.hpp>
#include <minty/operators/detail/argument_checks.hpp>
#include <minty/splittings/detail/duality_gap.hpp>
#include <optional>

namespace minty {
namespace detail {

template <bool Met>
struct NeedsConjugates {
  static_assert(
      Met,
      "minty: with_gap needs functions with value(x) that know their conjugates, as norms, cones and those "
      "with conjugate_value(y) do. The last one, or either one where there is no map, may be smooth instead");
  static constexpr bool met = Met;
};

template <class F, class K, class G, class V = Vector<CommonScalar<K, F, G>>>
concept HaveGap = HasExactConjugate<F, V> && (HasExactConjugate<G, V> || IsSmoothFunction<G, V>);

template <class Stated>
inline constexpr bool has_gap = false;
template <class F, class K, class G>
inline constexpr bool has_gap<std::tuple<F&, K&, G&>> = HaveGap<F, K, G>;
template <class F, class G>
inline constexpr bool has_gap<std::tuple<F&, G&>> = HaveGap<F, Identity, G> || HaveGap<G, Identity, F>;

template <class Scalar, class F, class K, class G>
auto gap_of(Index /*size*/, F& f, const K& map, G& g) {
  return GapMeter<F, decltype(std::cref(held(map))), G, Scalar>(f, std::cref(held(map)), g, 1);
}

/// In a plain sum, either function may take the place of g.
template <class Scalar, class F, class G>
auto gap_of(Index size, F& f, G& g) {
  if constexpr (HaveGap<F, Identity, G>) {
    return GapMeter<F, Identity, G, Scalar>(f, Identity(size), g, 1);
  } else {
    return GapMeter<G, Identity, F, Scalar>(g, Identity(size), f, -1);
  }
}

template <class Map, class Gap, class State>
struct GapMap : Map {
  mutable Gap gap;
  std::optional<double> gap_tolerance;

  ObjectiveAndGap objective_and_gap(const State& image) const {
    if constexpr (ability::ReportsDual<Map, State>) {
      return gap.at(this->solution(image), this->dual(image));
    } else if constexpr (ability::ReportsSolution<Map, State>) {
      return gap.at(this->solution(image), Vector<ScalarOf<State>>());
    } else {
      return gap.at(image, Vector<ScalarOf<State>>());
    }
  }
};

/// S has `stated()`: references to (f, K, g), or to the (f, g) of a plain sum, whose dual is then in −∂f and
/// ∂g.
template <Splitting S>
struct Gapped : S {
  using Remakes = std::conditional_t<CanRemake<S>, Gapped, void>;

  std::optional<double> gap_tolerance;

  auto remade(const auto& form) {
    auto inner = S::remade(form);
    return Gapped<decltype(inner)>{std::move(inner), gap_tolerance};
  }

  template <class State>
  auto bind(const State& start, const Context& context) {
    auto gap = std::apply([&](auto&... parts) { return gap_of<ScalarOf<State>>(start.size(), parts...); },
                          this->stated());
    return GapMap<decltype(S::bind(start, context)), decltype(gap), State>{S::bind(start, context),
                                                                           std::move(gap), gap_tolerance};
  }
};

}  // namespace detail

/// The same splitting, whose steps and results have an `objective` and a `gap`. With a `tolerance`, a run
/// stops once the gap is that share of |objective|, and no longer by the test with no units.
template <Splitting S>
auto with_gap(S splitting, std::optional<double> tolerance = std::nullopt) {
  constexpr bool is_stated = requires { splitting.stated(); };
  static_assert(
      is_stated,
      "minty: with_gap needs douglas_rachford, forward_backward, fista, pdhg, sum_of_terms or admm(f, K, g)");
  detail::require_nonnegative("the tolerance of with_gap", tolerance.value_or(0));
  if constexpr (is_stated) {
    if constexpr (detail::NeedsConjugates<detail::has_gap<decltype(splitting.stated())>>::met)
      return detail::Gapped<S>{std::move(splitting), tolerance};
  }
}

}  // namespace minty
