// PDHG with a step for each entry, for entrywise f and g. It is PDHG on the variables x/√τ and dual/√σ,
// with the matrix √σ·K·√τ, and those variables are its state.
#pragma once

#include <minty/operators/precomposed.hpp>
#include <minty/splittings/pdhg.hpp>

namespace minty {
namespace detail {

template <class Map, class Scales>
struct RescaledPdhgMap : Map {
  const Scales* primal_scale;
  const Scales* dual_scale;
  double least_scale;

  auto solution(const auto& image) const { return primal_scale->cwiseProduct(Map::solution(image)); }
  auto dual(const auto& image) const { return dual_scale->cwiseProduct(Map::dual(image)); }

  double error_gain() const { return this->is_tuned() ? Map::error_gain() / least_scale : 1; }
};

template <class Base, class Scales>
struct RescaledPdhg : Base {
  Scales primal_scale;
  Scales dual_scale;

  Scales primal_step() const {
    return static_cast<ScalarOf<Scales>>(Base::primal_step()) * primal_scale.cwiseAbs2();
  }
  Scales dual_step() const {
    return static_cast<ScalarOf<Scales>>(Base::dual_step()) * dual_scale.cwiseAbs2();
  }

  auto state_from(const Dense auto& x, const Dense auto& dual) const {
    auto state = Base::state_from(x, dual);
    state.head(x.size()).array() /= primal_scale.array();
    state.tail(dual.size()).array() /= dual_scale.array();
    return state;
  }

  auto state_at(const Dense auto& x) const { return Base::state_at(x.cwiseQuotient(primal_scale)); }
  /// The parts of `Base` act on the scaled variables.
  void stated() const = delete;

  template <class State>
  auto bind(const State& start, const Context& context) {
    double least = infinity;
    for (const Scales* scales : {&primal_scale, &dual_scale}) {
      for (const auto scale : *scales) least = std::min(least, static_cast<double>(scale));
    }
    return RescaledPdhgMap<decltype(Base::bind(start, context)), Scales>{Base::bind(start, context),
                                                                         &primal_scale, &dual_scale, least};
  }
};

template <class F, class K, class G>
auto rescale_pdhg(F f, const K& map, G g, const auto& primal_steps, const auto& dual_steps,
                  const PdhgOptions& steps) {
  using Scales = Vector<MapScalar<K>>;
  require_size("primal_steps", primal_steps.size(), held(map).cols());
  require_size("dual_steps", dual_steps.size(), held(map).rows());
  require_positive("primal_steps", primal_steps);
  require_positive("dual_steps", dual_steps);
  const Scales primal = primal_steps.cwiseSqrt();
  const Scales dual = dual_steps.cwiseSqrt();
  using Plain = typename Held<K>::PlainObject;
  auto scaled_f = minty::precomposed(std::move(f), primal);
  auto scaled_g = minty::precomposed(std::move(g), dual.cwiseInverse());
  Pdhg<decltype(scaled_f), Plain, decltype(scaled_g), PdhgScales<>> base(
      std::move(scaled_f), scaled_copy<Plain>(dual, held(map), primal), std::move(scaled_g),
      PdhgTuner(steps));
  return RescaledPdhg<decltype(base), Scales>{std::move(base), primal, dual};
}

}  // namespace detail

/// The steps are kept. They must satisfy ‖√σ·K·√τ‖ < 1.
template <class F, detail::Stored K, class G>
auto diagonal_pdhg(F f, const K& map, G g, const detail::Dense auto& primal_steps,
                   const detail::Dense auto& dual_steps) {
  if constexpr (detail::check_resolvents<F, G>() && detail::check_scalars<F, K, G>()) {
    return detail::rescale_pdhg(std::move(f), map, std::move(g), primal_steps, dual_steps,
                                {.primal_step = 1, .dual_step = 1});
  }
}

/// With Pock and Chambolle's steps, τ_j ∝ 1/Σ_i |K_ij| and σ_i ∝ 1/Σ_j |K_ij|. Their balance is retuned at
/// restarts.
template <class F, detail::Stored K, class G>
auto diagonal_pdhg(F f, const K& map, G g) {
  using Steps = detail::Vector<detail::MapScalar<K>>;
  detail::require_valid_map("K", map);
  Steps columns = Steps::Zero(detail::held(map).cols());
  Steps rows = Steps::Zero(detail::held(map).rows());
  detail::for_entries(detail::held(map), [&](Index row, Index column, auto entry) {
    rows[row] += std::abs(entry);
    columns[column] += std::abs(entry);
  });
  for (Steps* sums : {&rows, &columns}) *sums = (sums->array() > 0).select(sums->cwiseInverse(), 1);
  if constexpr (detail::check_resolvents<F, G>() && detail::check_scalars<F, K, G>())
    return detail::rescale_pdhg(std::move(f), map, std::move(g), columns, rows, {});
}

}  // namespace minty
