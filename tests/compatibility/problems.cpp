// The ready problems and the MPS reader, as a user spells them.
#include <minty/io/mps.hpp>
#include <minty/problems/linear_program.hpp>
#include <minty/problems/quadratic_program.hpp>
#include <minty/problems/regression.hpp>
#include <minty/problems/tv_denoising.hpp>
#include <sstream>

#include "expect.hpp"

using Eigen::MatrixXd, Eigen::VectorXd;

namespace {

void linear_program() {
  // Maximise x + 2y, with x + y ≤ 4, x + 3y ≤ 6 and x, y ≥ 0.
  minty::LinearProgram program({.cost = VectorXd{{1, 2}},
                                .A = MatrixXd{{1, 1}, {1, 3}},
                                .row_upper = VectorXd{{4, 6}},
                                .lower = VectorXd::Zero(2),
                                .maximise = true});
  const minty::ProgramResult first = minty::solve(program, {.tolerance = 1e-8});  // x = (3, 1)

  program.set_cost(VectorXd{{1, 4}});
  const minty::ProgramResult second = minty::solve(program, {.tolerance = 1e-8});  // x = (0, 2)

  expect(near(first.x, VectorXd{{3, 1}}) && near(first.row_dual, VectorXd{{-0.5, -0.5}}) &&
         near(second.x, VectorXd{{0, 2}}));
  expect(first.primal_residual + first.dual_residual + first.gap <= 3 * first.worst_residual());
  expect(first.ray.isZero() && first.row_certificate.isZero() && first.bound_dual.isZero(1e-6));
}

void quadratic_program() {
  std::istringstream text(
      "NAME one\nROWS\n N cost\n G row\nCOLUMNS\n x cost 1 row 1\nQUADOBJ\n x x 1\nENDATA\n");
  const minty::MpsFile file = minty::read_mps(text);
  expect(file.name == "one" && file.row_names[0] == "row" && file.column_names[0] == "x" &&
         file.warnings.empty());

  const minty::Model& model = file.model;
  minty::QuadraticProgram program(model, minty::ProgramOptions{.newton_finish = false});
  const VectorXd one = VectorXd::Ones(1);
  program.set_hessian(minty::ModelMatrix(MatrixXd{{2}}), minty::Symmetry::upper_triangle);
  program.set_constraint_matrix(model.A);
  program.set_bounds(-one, 3 * one);
  program.set_row_bounds(one, 2 * one);
  program.set_start(one, one, one);
  const auto& result =
      minty::solve(program, minty::Restarted{minty::Kim{}}, {.tolerance = 1e-8}, [](const auto& step) {
        expect(step.x().size() == 1 && step.gap() + step.primal_residual() + step.dual_residual() >= 0);
      });
  expect(std::abs(result.objective - 2) < 1e-6 && program.model().constant == 0);
}

void regressions() {
  const MatrixXd features{{1, 0}, {0, 1}, {-1, 0}, {0, -1}};
  const VectorXd targets{{7, 5, 3, 5}};

  minty::LinearRegression lasso(features, targets, {.l1 = 2, .intercept = true});
  const minty::RegressionResult fit = minty::solve(lasso, {.tolerance = 1e-12});  // x = (1, 0)
  const std::vector<minty::PathPoint> path = minty::regularisation_path(lasso, 20);

  expect(near(fit.x, VectorXd{{1, 0}}) && std::abs(fit.intercept - 5) < 1e-5 && fit.gap <= 1e-12);
  expect(path.size() == 20 && std::abs(path[0].l1 - lasso.largest_l1()) < 1e-9 && path[0].fit.x.isZero(1e-2));

  minty::LogisticRegression classifier(features, VectorXd{{1, 1, -1, -1}}, minty::RegressionTerms{.l2 = 1});
  classifier.set_penalty(1.5, 0);
  expect(minty::solve(classifier).x.isZero() && classifier.terms().l1 == 1.5);
}

void denoising() {
  const Eigen::MatrixXf image{{0, 1}};

  const minty::TvResult<float> smooth = minty::solve(minty::TvDenoising{image, 0.25}, {.tolerance = 1e-6});

  expect(near(smooth.x, Eigen::MatrixXf{{0.25F, 0.75F}}, 1e-3) && smooth.gap <= 1e-6 && smooth.objective > 0);
  static_assert(minty::Problem<minty::TvDenoising<float>>);
}

}  // namespace

int main() {
  linear_program();
  quadratic_program();
  regressions();
  denoising();
  return failures;
}
