// How a linear or a quadratic program is set up.
#pragma once

#include <minty/problems/problem.hpp>
#include <minty/problems/program_judge.hpp>

namespace minty {

struct ProgramOptions {
  /// Lets semismooth Newton steps take turns with a first-order method that is slow. They need a sparse
  /// factorisation.
  bool newton_finish = true;
  Stopping stopping = Stopping::entrywise;
};

}  // namespace minty
