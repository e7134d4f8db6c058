// What a solve returns.
#pragma once

#include <minty/core/status.hpp>
#include <minty/core/types.hpp>

namespace minty {

/// How a run went. Every result, of a splitting or of a ready problem, begins with this.
struct Summary {
  Status status = Status::iteration_limit;
  Index iterations = 0;  ///< Evaluations of T.
  double residual = 0;   ///< ‖Ty − y‖ of the last one, in the splitting's norm.
  double seconds = 0;
  Index restarts = 0;
  /// No solution is nearer than this to the start, or to one of the points of restart, in the norm then in
  /// use. If it keeps growing with the iterations, there is probably no solution.
  double distance_lower_bound = 0;
  double inner_error = 0;      ///< The certified error of the last evaluation; 0 where T is exact.
  Index inner_iterations = 0;  ///< The work of all inner solvers.
  Index inner_misses = 0;      ///< Evaluations at which an inner solver fell short of its tolerance.
};

template <class State, class Solution = State, class Dual = State, class Second = State>
struct Result : Summary {
  Solution x;
  Dual dual;    ///< The multipliers; empty where the splitting has none.
  Second z;     ///< The second block of ADMM; empty for other splittings.
  State state;  ///< The last Ty: a warm start for the same splitting.
};

}  // namespace minty
