// x ↦ f(x − shift).
#pragma once

#include <minty/operators/detail/adjusted.hpp>

namespace minty {

template <class F, class Shift>
auto translated(F f, Shift&& shift) {
  using Rule = detail::Adjustment<double, detail::OwnedEntries<Shift>>;
  return detail::adjust<&Traits::homogeneous>(
      std::move(f), Rule{.shift = detail::finite_parameter("shift", std::forward<Shift>(shift))});
}

}  // namespace minty
