// x ↦ f(scale∘x). The scale is a number, or for an entrywise f a vector, with no zero.
#pragma once

#include <minty/operators/detail/adjusted.hpp>

namespace minty {

template <class F, class Scale>
auto precomposed(F f, Scale&& scale) {
  detail::Adjustment<detail::OwnedEntries<Scale>> rule{
      .scale = detail::finite_parameter("scale", std::forward<Scale>(scale))};
  detail::require_entries("scale", detail::held(rule.scale), "nonzero",
                          [](auto entry) { return entry != 0; });
  return detail::adjust(std::move(f), std::move(rule));
}

}  // namespace minty
