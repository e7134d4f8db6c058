// How a linear or a quadratic program is set up.
#pragma once

#include <minty/problems/problem.hpp>
#include <minty/problems/program_judge.hpp>

namespace minty {

struct ProgramOptions {
  /// Lets Newton steps on a barrier take over where the first-order method is slow. They need a sparse
  /// factorisation.
  bool newton_finish = true;
  Stopping stopping = Stopping::entrywise;
  /// Lets the first solve work on a smaller program with the same solutions.
  bool presolve = true;
  /// Reads a row that holds only rounding noise, such as 1e-17·x − 3e-17·y = 0, as no constraint. Otherwise
  /// it is enforced, and `warning()` names it.
  bool drop_noise_rows = false;
};

}  // namespace minty
