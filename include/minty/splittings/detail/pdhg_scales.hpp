// A primal step for each column of a stored K, and a dual step for each row, as far as f and g take them.
#pragma once

#include <minty/operators/detail/entry_steps.hpp>

namespace minty::detail {

template <class Primal = OneScale, class Dual = OneScale>
struct PdhgScales {
  Primal primal;
  Dual dual;

  template <LinearMap K>
  explicit PdhgScales(const K& map) : primal(map.cols()), dual(map.rows()) {}

  /// Returns the norm of K under the scales, unless they are all 1.
  template <class K>
  std::optional<double> choose([[maybe_unused]] const auto& f, [[maybe_unused]] const K& map,
                               [[maybe_unused]] const auto& g) {
    if constexpr (Primal::may_vary || Dual::may_vary) {
      using Scalar = MapScalar<K>;
      EntryScales<Scalar>* rows = nullptr;
      EntryScales<Scalar>* columns = nullptr;
      if constexpr (Dual::may_vary) rows = &dual;
      if constexpr (Primal::may_vary) columns = &primal;
      even_out_sides(map, rows, tie_of(g), columns, tie_of(f));
      const Vector<Scalar> ones;
      if (primal.vary() || dual.vary())
        return scaled_norm_bound(rows ? rows->values() : ones, map, columns ? columns->values() : ones);
    }
    return std::nullopt;
  }
};

template <class F, class K, class G>
using PdhgScalesOf = PdhgScales<ScalesIf<HasLines<K> && TakesEntrySteps<F>, MapScalar<K>>,
                                ScalesIf<HasLines<K> && TakesEntrySteps<G>, MapScalar<K>>>;

}  // namespace minty::detail
