// Convex quadratic objectives over second-order, semidefinite, exponential and power cones. Their first-order
// method is ADMM, on an equilibrated model.
#pragma once

#include <minty/problems/detail/pipeline/program_with_cones.hpp>

#ifndef MINTY_COMPILED
#include <minty/problems/detail/pipeline/cone_stage.hpp>
#endif

namespace minty {

/// A `Model` with constraints b − Ax ∈ K. In `model()`, in a result and in `set_start`, the model's own rows
/// come first, and then those of each constraint. In a minimisation, the multipliers of a constraint lie in
/// the dual of its cones; in a maximisation, their negatives do.
///
/// `Options::tolerance` is on the three relative residuals. Left out, it is 1e-6.
class ConeProgram : public detail::ProgramWithCones<detail::ConeStage> {
 public:
  explicit ConeProgram(Model model, std::vector<ConeConstraint> constraints = {},
                       const ProgramOptions& options = {})
      : ProgramWithCones(std::move(model), std::move(constraints), options) {}
};

}  // namespace minty
