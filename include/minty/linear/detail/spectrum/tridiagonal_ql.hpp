// All eigenpairs of a small symmetric tridiagonal matrix, by implicit QL steps with Wilkinson's shift.
#pragma once

#include <cmath>
#include <minty/linear/detail/dense_products.hpp>

namespace minty::detail {

/// Overwrites the columns (x, y) with (cx − sy, sx + cy).
template <std::floating_point Scalar>
void rotate_columns(DenseView<Scalar> matrix, Index one, Index other, Scalar c, Scalar s) {
  using L = Lanes<Scalar>;
  Scalar *x = &matrix(0, one), *y = &matrix(0, other);
  Index i = 0;
  for (; i + L::size <= matrix.rows; i += L::size) {
    L new_x = L::all(0), new_y = L::all(0);
    new_x.add_product(L::all(c), L::at(x + i));
    new_x.add_product(L::all(-s), L::at(y + i));
    new_y.add_product(L::all(s), L::at(x + i));
    new_y.add_product(L::all(c), L::at(y + i));
    new_x.store(x + i);
    new_y.store(y + i);
  }
  for (; i < matrix.rows; ++i) y[i] = s * std::exchange(x[i], c * x[i] - s * y[i]) + c * y[i];
}

/// One step on the rows from `first` to `last`, which no zero in e separates.
template <std::floating_point Scalar>
void ql_step(Scalar* d, Scalar* e, Index first, Index last, DenseView<Scalar> vectors) {
  const Scalar half_gap = (d[first + 1] - d[first]) / 2;
  const Scalar square = e[first] * e[first];
  const Scalar shift =
      d[first] - square / (half_gap + std::copysign(std::sqrt(half_gap * half_gap + square), half_gap));
  Scalar lead = d[last] - shift, c = 1, s = 1, moved = 0;
  for (Index i = last - 1; i >= first; --i) {
    const Scalar bulge = s * e[i], kept = c * e[i];
    const Scalar squares = bulge * bulge + lead * lead;
    const Scalar length =
        squares > std::numeric_limits<Scalar>::min() / std::numeric_limits<Scalar>::epsilon()
            ? std::sqrt(squares)
            : std::hypot(bulge, lead);
    if (i + 1 < last) e[i + 1] = length;
    s = length > 0 ? bulge / length : 0;
    c = length > 0 ? lead / length : 1;
    const Scalar lower = d[i + 1] - moved;
    const Scalar mixed = (d[i] - lower) * s + 2 * c * kept;
    moved = s * mixed;
    d[i + 1] = lower + moved;
    lead = c * mixed - kept;
    rotate_columns(vectors, i, i + 1, c, s);
  }
  d[first] -= moved;
  e[first] = lead;
}

/// d is the diagonal, and becomes the eigenvalues, in no order. e is beside it, and counts as 0 up to
/// `negligible`. The rotations are applied to `vectors`.
template <std::floating_point Scalar>
void diagonalise_by_ql(Scalar* d, Scalar* e, Scalar negligible, DenseView<Scalar> vectors) {
  constexpr int most_steps = 60;  // Two or three are usual.
  for (Index first = 0; first < vectors.cols; ++first) {
    for (int step = 0; step < most_steps; ++step) {
      Index last = first;
      while (last + 1 < vectors.cols && std::abs(e[last]) > negligible) ++last;
      if (last == first) break;
      ql_step(d, e, first, last, vectors);
    }
  }
}

}  // namespace minty::detail
