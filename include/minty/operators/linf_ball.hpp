// The indicator of {x : max |x_i| ≤ radius}.
#pragma once

#include <minty/operators/box.hpp>

namespace minty::prox {

struct LInfBall : Box<> {
  explicit LInfBall(double radius = 1)
      : Box(-detail::nonnegative("LInfBall radius", radius), detail::nonnegative("LInfBall radius", radius)) {
  }
};

}  // namespace minty::prox
