// Linear programs. Their first-order method is PDHG, on an equilibrated model.
#pragma once

#include <minty/problems/detail/programs/box_plan.hpp>
#include <minty/problems/detail/programs/updatable_program.hpp>

namespace minty {

/// `Options::tolerance` is on the three relative residuals. Left out, it is 1e-6.
struct LinearProgram : detail::Program<detail::BoxPlan<detail::PdhgMethod>> {
  using Program::Program;
};

}  // namespace minty
