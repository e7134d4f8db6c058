// The cones that the constraints of a cone program name.
#pragma once

#include <minty/linear/packed.hpp>

namespace minty {

enum class ConeKind {
  zero,
  nonnegative,
  second_order,  ///< (t, v) with ‖v‖ ≤ t.
  rotated,       ///< (s, t, v) with ‖v‖² ≤ 2st, s ≥ 0 and t ≥ 0.
  semidefinite,  ///< A `packed` matrix with no negative eigenvalue.
  exponential,   ///< (r, s, t) with s·exp(r/s) ≤ t and s > 0, and the limits of those.
  power          ///< (x, y, z) with |z| ≤ x^α·y^(1−α), x ≥ 0 and y ≥ 0.
};

struct Cone {
  ConeKind kind = ConeKind::zero;
  /// The number of entries, or the order of a semidefinite matrix.
  Index size = 3;
  /// Of a power cone, in (0, 1).
  double alpha = 0.5;

  Index rows() const { return kind == ConeKind::semidefinite ? detail::packed_size(size) : size; }
  bool operator==(const Cone&) const = default;
};

}  // namespace minty
