// What the barrier's cones share. Newton's equation of a cone is ds + H·dz = aim, where the compliance H is
// positive definite and Hz = s. The central path is s = −μF′(z), for the barrier F of the dual cone.
#pragma once

#include <minty/problems/detail/programs/barrier/orthant.hpp>
#include <minty/problems/detail/programs/cone_blocks.hpp>

namespace minty::detail {

/// Slacks and multipliers, or their moves, with an entry for each row of the program.
struct RowPair {
  const double* s;
  const double* z;

  RowPair from(Index first) const { return {s + first, z + first}; }
};

/// The compliance of a small cone is its upper triangle, by columns. That of a large one is d·I + uuᵀ − vvᵀ,
/// as d, u and v.
constexpr bool has_dense_compliance(Index size) { return size <= 5; }

constexpr Index compliance_size(Index size) {
  return has_dense_compliance(size) ? packed_size(size) : 1 + 2 * size;
}

}  // namespace minty::detail
