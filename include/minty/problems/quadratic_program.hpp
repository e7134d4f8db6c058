// Convex quadratic programs. Their first-order method is ADMM with a penalty for each constraint, on an
// equilibrated model, or PDHG where the factor is dear.
#pragma once

#include <minty/operators/box.hpp>
#include <minty/policies/default_policy.hpp>
#include <minty/problems/detail/programs/box_plan.hpp>
#include <minty/problems/detail/programs/pdhg/matrix_free_method.hpp>
#include <minty/problems/detail/programs/program_admm.hpp>
#include <minty/problems/detail/programs/updatable_program.hpp>
#include <minty/splittings/diagonal_admm.hpp>

namespace minty {
namespace detail {

class AdmmMethod : public ProgramAdmm<BorrowedBox> {
 public:
  using MatrixFree = MatrixFreeMethod;
  static constexpr bool linear = false;
  static constexpr bool is_shared = false;
  /// A warm start gets this many evaluations before anything else is tried.
  static constexpr Index warm_opening = 200;
  /// Presolve is used if it removes more than this share of the program, which then needs a second factor.
  static constexpr double least_reduction = 0.2;

  /// Beside a solve with the factor, judging a point costs little.
  static constexpr double judging_cost = 0;

  AdmmMethod(const ScaledModel& model, KktSystem<double> kkt)
      : ProgramAdmm(model, borrowed_bounds(model, model.n, model.m), std::move(kkt)) {}

  static auto default_policy() {
    return Restarted{Kim{}, Adaptive{.sufficient = 0.2, .necessary = 0.6, .longest = 0.25}};
  }
  static Index check_interval() { return 10; }
};

}  // namespace detail

/// `Options::tolerance` is on the three relative residuals. Left out, it is 1e-6.
struct QuadraticProgram : detail::Program<detail::BoxPlan<detail::AdmmMethod>> {
  using Program::Program;
};

}  // namespace minty
