// f(x) + ⟨slope, x⟩, or A(x) + slope.
#pragma once

#include <minty/operators/detail/adjusted.hpp>

namespace minty {

template <class F, class Slope>
auto tilted(F f, Slope&& slope) {
  using Rule = detail::Adjustment<double, double, detail::OwnedEntries<Slope>>;
  return detail::adjust<&Traits::indicator>(
      std::move(f), Rule{.slope = detail::finite_parameter("slope", std::forward<Slope>(slope))});
}

}  // namespace minty
