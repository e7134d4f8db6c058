// The t with Σ max(v_i − t, 0) = radius, in expected linear time. Projections onto the simplex and the L1
// ball, and the proxes of the maximum and of the L∞ norm, all come down to it.
#pragma once

#include <algorithm>
#include <minty/core/types.hpp>
#include <numeric>

namespace minty::detail {

/// t = largest − depth. The two are kept apart, so that large entries cost the result no accuracy.
template <class Scalar>
struct Threshold {
  Scalar largest;
  Scalar depth;

  /// max(v − t, 0), of an array.
  auto excess(const auto& values) const { return ((values - largest) + depth).max(Scalar{0}); }
  Scalar value() const { return largest - depth; }
};

/// It reorders and shifts `values`, which must not be empty.
template <class V, class Scalar = ScalarOf<V>>
Threshold<Scalar> simplex_threshold(V& values, Scalar radius) {
  if (!is_finite(values.sum())) return {std::numeric_limits<Scalar>::quiet_NaN(), 0};
  const Scalar largest = values.maxCoeff();
  values.array() -= largest;
  // Entries before `first` are above t, and those from `last` on are not.
  Scalar* first = values.data();
  Scalar* last = first + values.size();
  using Sum = AtLeastDouble<Scalar>;
  Sum above = -radius;
  const auto mean = [&](Sum sum, const Scalar* end) { return sum / static_cast<Sum>(end - values.data()); };
  for (Sum bound = -radius;;) {
    // Any set of entries gives a lower bound on t, which rules out those below it.
    Scalar* kept = first;
    for (const Scalar* entry = first; entry < last; ++entry) {
      *kept = *entry;
      kept += *kept >= bound ? 1 : 0;
    }
    const Index dropped = std::exchange(last, kept) - kept;
    if (4 * dropped < last - first) {
      // That is too slow here, so halve what is left.
      Scalar* middle = first + (last - first) / 2;
      std::nth_element(first, middle, last, std::greater<>());
      const Sum upper = std::accumulate(first, middle + 1, above);
      if (*middle >= mean(upper, middle + 1)) {
        above = upper;
        first = middle + 1;
      } else {
        last = middle;
      }
    }
    bound = std::min<Sum>(mean(std::accumulate(first, last, above), last), 0);
    if (std::all_of(first, last, [&](Scalar entry) { return entry >= bound; }))
      return {largest, static_cast<Scalar>(-bound)};
  }
}

}  // namespace minty::detail
