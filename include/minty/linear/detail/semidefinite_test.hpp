// Whether a symmetric matrix has no negative eigenvalue, by one Cholesky factorisation.
#pragma once

#include <algorithm>
#include <cmath>
#include <minty/core/detail/pulse.hpp>
#include <minty/linear/detail/dense_products.hpp>

namespace minty::detail {

/// Reads the lower triangle, and overwrites the matrix. A zero pivot passes if all below it is zero. Only a
/// matrix that fails can overflow, since no square in a factor exceeds the diagonal.
template <std::floating_point Scalar>
bool is_semidefinite(Eigen::MatrixX<Scalar>& matrix, Pulse pulse = {}) {
  constexpr Index strip = 24;
  const Index n = matrix.rows();
  for (Index first = 0; first < n; first += strip) {
    const Index width = std::min(strip, n - first);
    add_product_transposed<Scalar>(matrix.block(first, first, n - first, width), -1,
                                   matrix.block(first, 0, n - first, first),
                                   matrix.block(first, 0, width, first), pulse);
    for (Index j = first; j < first + width; ++j) {
      const auto below = [&](Index column) { return Eigen::Map<Vector<Scalar>>(&matrix(j, column), n - j); };
      for (Index earlier = first; earlier < j; ++earlier) below(j) -= matrix(j, earlier) * below(earlier);
      const Scalar pivot = matrix(j, j);
      if (is_nan(pivot) || pivot < 0) return false;
      if (pivot > 0) {
        below(j) *= 1 / std::sqrt(pivot);
      } else if (!std::all_of(&matrix(j, j), &matrix(j, j) + (n - j), [](Scalar x) { return x == 0; })) {
        return false;
      }
    }
  }
  return true;
}

}  // namespace minty::detail
