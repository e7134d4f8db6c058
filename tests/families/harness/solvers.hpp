// The library's classes of programs, behind one interface.
#pragma once

#include <memory>

#include "program.hpp"

namespace families {

/// Each of the first three takes all that the ones before it take.
enum class SolverClass { linear, quadratic, cone, inequality };

class Solver {
 public:
  virtual ~Solver() = default;

  /// Takes a program of the same shape, through the setters of those parts that differ.
  virtual void update(const Program& next) = 0;
  /// With `trace`, it prints every step.
  virtual Result solve(bool trace) = 0;
};

std::unique_ptr<Solver> make_solver(SolverClass solver_class, const Program& program);

}  // namespace families
