// The indicator of the matrices whose singular values add up to at most `radius`.
#pragma once

#include <minty/operators/l1_ball.hpp>
#include <minty/operators/on_singular_values.hpp>

namespace minty::prox {

struct NuclearBall : detail::OnSingularValues<L1Ball> {
  explicit NuclearBall(double radius = 1)
      : OnSingularValues(L1Ball(detail::nonnegative("NuclearBall radius", radius))) {}
  NuclearBall(Index rows, Index cols, double radius = 1)
      : OnSingularValues(L1Ball(detail::nonnegative("NuclearBall radius", radius)), rows, cols) {}
};

}  // namespace minty::prox
