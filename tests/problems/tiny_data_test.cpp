// Programs with entries that decay or are only noise, and tolerances that cannot be met.
#include <minty/problems/linear_program.hpp>
#include <minty/problems/quadratic_program.hpp>

#include "support/catch.hpp"
#include "support/problems.hpp"

namespace tiny_data {
namespace {

using namespace minty;
using namespace minty::test;

TEST_CASE("equilibrate leaves a matrix whose entries decay in its units") {
  const double rate = GENERATE(0.5, 1e-2, 1e-4);
  constexpr Index n = 68;
  MatrixXd response = MatrixXd::Zero(n, n);
  for (Index j = 0; j < n; ++j) {
    for (Index i = j; i < n; ++i) response(i, j) = std::pow(rate, i - j);
  }
  SparseXd a = response.sparseView();
  const Scaling<double> scaling = equilibrate(a);
  CHECK(scaling.rows.maxCoeff() < 2 * scaling.rows.minCoeff());
  CHECK(scaling.columns.maxCoeff() < 2 * scaling.columns.minCoeff());
}

TEST_CASE("one tiny entry changes no answer") {
  const double tiny = GENERATE(1e-12, 1e-20, 1e-50, 1e-300);
  CAPTURE(tiny);
  // With x ≤ 3, the most of 3x + 2y under x + y ≤ 4 is at (3, 1).
  const Model model{.cost = Vector2d{3, 2},
                    .A = MatrixXd{{1, 1}, {1, 3}, {1, tiny}},
                    .row_upper = VectorXd{{4, 7, 3}},
                    .lower = Vector2d::Zero(),
                    .maximise = true};
  const ProgramOptions setup{.newton_finish = GENERATE(true, false)};
  for (const ProgramResult& r : {solve(LinearProgram(model, setup)), solve(QuadraticProgram(model, setup))}) {
    CHECK(r.status == Status::converged);
    CHECK(r.objective == Approx(11).epsilon(1e-5));
  }
}

/// The least of x + 2y with x + y ≥ 1 is 1. With x = 3y it is 1.25.
Model with_second_row(double size, double bound = 0) {
  return {.cost = Vector2d{1, 2},
          .A = MatrixXd{{1, 1}, {size, -3 * size}},
          .row_lower = Vector2d{1, bound},
          .row_upper = Vector2d{infinity, bound},
          .lower = Vector2d::Zero()};
}

TEST_CASE("only a row whose entries and bound are all noise is named or dropped") {
  CHECK_THAT(std::string(LinearProgram(with_second_row(1e-17, 2e-18)).warning()), contains("row 1 "));
  for (const Model& model : {with_second_row(1e-8), with_second_row(1e-17, 1e-3)}) {
    CHECK(LinearProgram(model).warning().empty());
    CHECK(solve(LinearProgram(model, {.drop_noise_rows = true})).objective > 1.2);
  }
  Model all_tiny = with_second_row(1e-17);
  all_tiny.A.row(0) *= 1e-17;
  all_tiny.cost *= 1e-17;
  CHECK(LinearProgram(all_tiny).warning().empty());
}

TEST_CASE("the reading of a row of noise follows the updates") {
  const Model model = with_second_row(1e-17);
  LinearProgram literal(model);
  literal.set_row_bounds(Vector2d{1, -infinity}, Vector2d{infinity, infinity});
  CHECK(literal.warning().empty());
  literal.set_row_bounds(model.row_lower, model.row_upper);
  CHECK_THAT(std::string(literal.warning()), contains("drop_noise_rows"));

  LinearProgram lenient(model, {.drop_noise_rows = true});
  CHECK(solve(lenient).objective == Approx(1).epsilon(1e-5));
  CHECK(solve(lenient).row_dual[1] == 0);
  CHECK(lenient.model().row_upper[1] == 0);
  lenient.set_constraint_matrix(with_second_row(1).A);
  CHECK(solve(lenient).objective == Approx(1.25).epsilon(1e-5));
}

TEST_CASE("a tolerance below rounding ends as stalled, at the best point") {
  // The nearest point to c on the plane aᵀx = 1.
  const VectorXd a = gaussian(30, 1);
  const VectorXd c = gaussian(30, 2);
  const Model model{.P = MatrixXd::Identity(30, 30),
                    .cost = -c,
                    .A = a.transpose(),
                    .row_lower = VectorXd::Ones(1),
                    .row_upper = VectorXd::Ones(1)};
  QuadraticProgram program(model, {.newton_finish = GENERATE(true, false), .stopping = Stopping::norms});
  const ProgramResult& r = solve(program, {.tolerance = 1e-30, .max_iterations = 1'000'000'000});
  CHECK(r.status == Status::stalled);
  CHECK(r.iterations < 1'000'000);
  CHECK((r.x - (c - a * (a.dot(c) - 1) / a.squaredNorm())).norm() < 1e-12);
}

}  // namespace
}  // namespace tiny_data
