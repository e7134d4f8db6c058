// The indicators of {x ≥ 0} and {x ≤ 0}.
#pragma once

#include <minty/operators/box.hpp>

namespace minty::prox {

struct Nonnegative : Box<> {
  static constexpr Traits traits = detail::separable(detail::convex_cone);

  Nonnegative() : Box(0, infinity) {}
};

struct Nonpositive : Box<> {
  static constexpr Traits traits = Nonnegative::traits;

  Nonpositive() : Box(-infinity, 0) {}
};

}  // namespace minty::prox
