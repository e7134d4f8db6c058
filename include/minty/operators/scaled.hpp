// weight · f, or weight · A, for weight > 0.
#pragma once

#include <minty/operators/detail/adjusted.hpp>

namespace minty {

template <class F>
auto scaled(F f, double weight) {
  detail::require_positive("weight", weight);
  return detail::adjust(std::move(f), detail::Adjustment<>{.weight = weight});
}

}  // namespace minty
