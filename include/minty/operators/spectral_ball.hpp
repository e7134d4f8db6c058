// The indicator of the matrices with no singular value above `radius`.
#pragma once

#include <minty/operators/linf_ball.hpp>
#include <minty/operators/on_singular_values.hpp>

namespace minty::prox {

struct SpectralBall : detail::OnSingularValues<LInfBall> {
  /// Of a variable that is a matrix.
  explicit SpectralBall(double radius = 1)
      : OnSingularValues(LInfBall(detail::nonnegative("SpectralBall radius", radius))) {}
  /// Of a vector that holds the matrix column by column.
  SpectralBall(Index rows, Index cols, double radius = 1)
      : OnSingularValues(LInfBall(detail::nonnegative("SpectralBall radius", radius)), rows, cols) {}
};

}  // namespace minty::prox
