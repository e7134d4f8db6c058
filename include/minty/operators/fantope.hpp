// The indicator of the symmetric matrices with eigenvalues in [0, 1] and the trace k: the convex hull of the
// projectors of rank k. For k = 1 it is the spectraplex.
#pragma once

#include <minty/operators/capped_simplex.hpp>
#include <minty/operators/detail/on_eigenvalues.hpp>

namespace minty::prox {

class Fantope : public detail::OnEigenvalues<CappedSimplex> {
 public:
  explicit Fantope(Index rank = 1) : OnEigenvalues(eigenvalues(rank)) {}

 private:
  static CappedSimplex eigenvalues(Index rank) {
    detail::require(rank >= 1, "Fantope rank is ", rank, ", but must be >= 1");
    return CappedSimplex(static_cast<double>(rank));
  }
};

}  // namespace minty::prox
