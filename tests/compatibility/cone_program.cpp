// A user's cone programs.
#include <minty/problems/cone_program.hpp>

#include "expect.hpp"

using Eigen::MatrixXd, Eigen::VectorXd;
using minty::ConeKind;

namespace {

void norm_constraint() {
  const MatrixXd identity = MatrixXd::Identity(2, 2);
  // Minimise −3x − 4y, with ‖(x, y)‖ ≤ 5 and x + y ≤ 100.
  minty::ConeProgram program(
      {.cost = VectorXd{{-3, -4}}, .A = MatrixXd{{1, 1}}, .row_upper = VectorXd{{100.0}}},
      {minty::norm_at_most(identity, VectorXd::Zero(2), 5)});
  const minty::ProgramResult result = minty::solve(program, {.tolerance = 1e-8});  // x = (3, 4)
  const VectorXd multiplier = result.row_dual(program.rows_of(0));                 // (5, −3, −4)
  expect(result.status == minty::Status::converged && near(result.x, VectorXd{{3, 4}}, 1e-3));
  expect(near(multiplier, VectorXd{{5, -3, -4}}, 1e-3));
  expect(near(result.slack(program.rows_of(0)), VectorXd{{5, 3, 4}}, 1e-3));
  expect(program.model().A.rows() == 4 && program.constraints().size() == 1 && program.warning().empty());

  // Now ½‖x‖² − 9x − 9y, with ‖(x, y)‖ ≤ y + 1, x ≤ 4 and y ≤ 1.5.
  minty::ConeProgram copy = program;
  copy.set_hessian(identity);
  copy.set_cost(VectorXd{{-9, -9}});
  copy.set_bounds(VectorXd::Zero(2), VectorXd{{4, minty::infinity}});
  copy.set_constraint_matrix(MatrixXd{{0, 1}});
  copy.set_row_bounds(VectorXd::Zero(1), VectorXd::Constant(1, 1.5));
  copy.set_constraint(0, minty::norm_at_most(identity, VectorXd::Zero(2), VectorXd{{0, 1}}, 1));
  copy.set_start(result.x, result.row_dual, result.bound_dual);
  expect(near(minty::solve(copy, {.tolerance = 1e-8}).x, VectorXd{{2, 1.5}}, 1e-3));
}

void matrix_constraint() {
  // The largest eigenvalue of C is the least t for which tI − C is semidefinite.
  const MatrixXd C{{2, 1}, {1, 2}};
  minty::ConeProgram program({.cost = VectorXd::Ones(1)},
                             {minty::matrix_inequality(-C, {MatrixXd::Identity(2, 2)})});
  const minty::ProgramResult result = minty::solve(program);                // t = 3
  const MatrixXd Y = minty::unpacked(result.row_dual(program.rows_of(0)));  // vvᵀ, for the eigenvector v
  expect(std::abs(result.objective - 3) < 1e-4 && near(Y, MatrixXd::Constant(2, 2, 0.5), 1e-3));
}

void named_cones() {
  // exp(x) ≤ y, since b − A(x, y) = (x, 1, y).
  const minty::ConeConstraint curve(MatrixXd{{-1, 0}, {0, 0}, {0, -1}}, VectorXd{{0, 1, 0}},
                                    {{ConeKind::exponential}});
  minty::ConeProgram program({.cost = VectorXd{{-1, 1}}}, {curve},
                             {.newton_finish = false, .stopping = minty::Stopping::norms, .presolve = false});
  expect(near(minty::solve(program, {.tolerance = 1e-8}).x, VectorXd{{0, 1}}, 1e-3));

  const minty::Cone mean{.kind = ConeKind::power, .size = 3, .alpha = 0.25};
  expect(mean.rows() == 3 && mean != curve.cones.at(0) &&
         minty::Cone{ConeKind::semidefinite, 4}.rows() == 10);

  // The least x for which (0, x − 1), (x, 2), (x, 1, 2), the matrix (x − 3) and (x, 1, 1) are in their cones.
  minty::ConeConstraint all;
  all.cones = {{ConeKind::zero, 1},    {ConeKind::nonnegative, 1},  {ConeKind::second_order, 2},
               {ConeKind::rotated, 3}, {ConeKind::semidefinite, 1}, mean};
  all.b = VectorXd{{0, -1, 0, 2, 0, 1, 2, -3, 0, 1, 1}};
  all.A.resize(11, 1);
  for (const int row : {1, 2, 4, 7, 8}) all.A.insert(row, 0) = -1;
  minty::ConeProgram mixed({.cost = VectorXd::Ones(1)}, {minty::ConeConstraint(all.A, all.b, all.cones)});
  expect(std::abs(minty::solve(mixed).objective - 3) < 1e-4);
}

}  // namespace

int main() {
  norm_constraint();
  matrix_constraint();
  named_cones();
  return failures;
}
