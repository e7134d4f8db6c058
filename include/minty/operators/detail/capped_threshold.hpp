// The t with Σ clamp(v_i − t, 0, cap) = count·cap. The projection on the capped simplex and the proxes of the
// sums of the largest entries come down to it.
#pragma once

#include <minty/operators/detail/simplex_threshold.hpp>

namespace minty::detail {

/// t lies within `cap` below the entry that has ⌊count⌋ others above it, and is given relative to that one.
/// It overwrites `values`, which must have at least `count` > 0 entries.
template <class V, class Scalar = ScalarOf<V>>
Threshold<Scalar> capped_threshold(V& values, double count, Scalar cap) {
  if (!all_finite(values)) return {std::numeric_limits<Scalar>::quiet_NaN(), 0};
  Scalar* const first = values.data();
  Scalar* const middle = first + std::min(static_cast<Index>(count), values.size() - 1);
  std::nth_element(first, middle, first + values.size(), std::greater<>());
  const Scalar pivot = *middle;
  // As t sinks from the pivot, each entry has one kink: one above fills up, and one below begins to fill.
  using Sum = AtLeastDouble<Scalar>;
  Sum missing = static_cast<Sum>(count) * cap;
  for (Scalar* entry = first; entry <= middle; ++entry) {
    const Scalar height = std::min(*entry - pivot, cap);
    missing -= height;
    *entry = cap - height;
  }
  Scalar* const lower = middle + 1;
  Scalar* last = lower;
  for (const Scalar* entry = lower; entry < first + values.size(); ++entry)
    if (pivot - *entry < cap) *last++ = pivot - *entry;
  std::sort(first, lower);
  std::sort(lower, last);
  Sum depth = 0;
  for (const Scalar *full = first, *empty = lower; full < lower && missing > 0;) {
    const auto filling = static_cast<Sum>(empty - full);
    const Scalar kink = empty < last && *empty < *full ? *empty++ : *full++;
    const Sum gained = filling * (kink - depth);
    depth = gained < missing ? kink : depth + missing / filling;
    missing -= gained;
  }
  return {pivot, static_cast<Scalar>(depth)};
}

/// The sum of the `count` largest entries, the last of them in part. It reorders `values`.
template <class V, class Scalar = ScalarOf<V>>
Scalar sum_of_largest(V& values, double count) {
  if (!all_finite(values)) return values.sum();
  const Index whole = std::min(static_cast<Index>(count), values.size());
  if (whole == values.size()) return values.sum();
  std::nth_element(values.data(), values.data() + whole, values.data() + values.size(), std::greater<>());
  return values.head(whole).sum() + static_cast<Scalar>(count - static_cast<double>(whole)) * values[whole];
}

}  // namespace minty::detail
