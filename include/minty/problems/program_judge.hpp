// The result of a linear, a quadratic or a cone program, and the choice of its stopping test.
#pragma once

#include <memory>
#include <minty/core/result.hpp>
#include <minty/linear/equilibrate.hpp>
#include <minty/problems/cone.hpp>
#include <minty/problems/model.hpp>

namespace minty {

/// The test that a program's tolerance is on.
enum class Stopping {
  /// The test by norms, and also each row and each column against the size of its own terms.
  entrywise,
  /// PDLP's, OSQP's or SCS's test alone, for comparisons. One huge entry, or tiny data, can let a wrong point
  /// pass.
  norms
};

/// At a solution, Px + cost + Aᵀrow_dual + bound_dual = 0. In a minimisation, a multiplier is positive at an
/// upper bound and negative at a lower one; in a maximisation, the reverse.
struct ProgramResult : Summary {
  Eigen::VectorXd x;
  Eigen::VectorXd row_dual;
  Eigen::VectorXd bound_dual;
  double objective = 0;
  /// All three are relative, and at most the tolerance where the status is `converged`.
  double primal_residual = infinity;
  double dual_residual = infinity;
  double gap = infinity;
  /// Where the status is `infeasible`: a y with an entry for each row, such that yᵀAx, over the bounds on x,
  /// stays above all that the rows' bounds allow. Where it is `unbounded`, x is feasible, and `ray` is a
  /// direction from it that stays so and improves the objective without end. Otherwise both are zero.
  Eigen::VectorXd row_certificate;
  Eigen::VectorXd ray;
  /// Empty, but in a `ConeProgram` with a curved cone. In the rows of those it is a point of the cone, which
  /// is b − Ax within the primal residual. In the other rows it is zero.
  Eigen::VectorXd slack = {};
  /// How often a `VariationalInequality` has called a nonlinear F, and its `jacobian`, since its last result.
  Index operator_calls = 0;
  Index jacobian_calls = 0;

  double worst_residual() const { return std::max({primal_residual, dual_residual, gap}); }
};

}  // namespace minty
