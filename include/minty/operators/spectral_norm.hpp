// f(X) = weight · the largest singular value of X.
#pragma once

#include <minty/operators/linf.hpp>
#include <minty/operators/on_singular_values.hpp>

namespace minty::prox {

struct SpectralNorm : detail::OnSingularValues<LInf> {
  /// Of a variable that is a matrix.
  explicit SpectralNorm(double weight = 1)
      : OnSingularValues(LInf(detail::nonnegative("SpectralNorm weight", weight))) {}
  /// Of a vector that holds the matrix column by column.
  SpectralNorm(Index rows, Index cols, double weight = 1)
      : OnSingularValues(LInf(detail::nonnegative("SpectralNorm weight", weight)), rows, cols) {}
};

}  // namespace minty::prox
