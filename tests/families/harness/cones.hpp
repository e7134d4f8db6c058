// Whether a point is in a cone or in its dual, straight from their definitions.
#pragma once

#include <cmath>

#include "program.hpp"

namespace families {

using Wide = long double;
using Wides = std::vector<Wide>;

enum class Side { primal, dual };

inline Wide norm_from(const Wides& v, Size first) {
  Wide squares = 0;
  for (Size i = first; i < v.size(); ++i) squares += v[i] * v[i];
  return std::sqrt(squares);
}

/// Whether the packed matrix plus shift·I has a Cholesky factor.
inline bool is_definite(const Wides& packed, Wide shift) {
  const Size n = order_of_packed(packed.size());
  std::vector<Wides> factor(n, Wides(n));
  for (Size j = 0, place = 0; j < n; ++j) {
    for (Size i = j; i < n; ++i, ++place) {
      Wide rest = i == j ? packed[place] + shift : packed[place] / std::sqrt(2.0L);
      for (Size k = 0; k < j; ++k) rest -= factor[i][k] * factor[j][k];
      if (i == j && !(rest > 0)) return false;
      factor[i][j] = i == j ? std::sqrt(rest) : rest / factor[j][j];
    }
  }
  return true;
}

/// Whether v is in a curved cone once its entries have moved inwards by `shift`.
inline bool is_in_curved_cone(const Membership& cone, Side side, const Wides& v, Wide shift) {
  if (norm_from(v, 0) <= shift) return true;
  if (cone.kind == Kind::semidefinite) return is_definite(v, shift);
  if (cone.kind == Kind::second_order) return norm_from(v, 1) <= v[0] + shift;
  if (cone.kind == Kind::exponential) {
    const Wide r = v[0] - shift, s = v[1] + shift, t = v[2] + shift;
    if (side == Side::primal) return s > 0 && t > 0 && r <= s * std::log(t / s);
    return r < 0 && t > 0 && s >= r + r * std::log(t / -r);
  }
  const Wide p = v[0] + shift, q = v[1] + shift, alpha = cone.alpha;
  if (!(p >= 0 && q >= 0)) return false;
  if (cone.kind == Kind::rotated) return norm_from(v, 2) <= std::sqrt(2 * p * q);
  if (side == Side::primal) return std::abs(v[2]) <= std::pow(p, alpha) * std::pow(q, 1 - alpha);
  return std::abs(v[2]) <= std::pow(p / alpha, alpha) * std::pow(q / (1 - alpha), 1 - alpha);
}

}  // namespace families
