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

TEST_CASE("a column whose only entry is tiny keeps the units of its cost") {
  const double tiny = GENERATE(1e-50, 1e-300);
  CAPTURE(tiny);
  const ProgramResult r = solve(QuadraticProgram({.P = MatrixXd{{2, 1}, {1, 2}},
                                                  .cost = Vector2d{-3, -3},
                                                  .A = MatrixXd{{1, tiny}},
                                                  .row_upper = VectorXd::Constant(1, 5),
                                                  .lower = Vector2d::Constant(-20),
                                                  .upper = Vector2d::Constant(20)}));
  CHECK(r.status == Status::converged);
  CHECK(r.x.isApproxToConstant(1, 1e-5));
}

TEST_CASE("the least energy and the least fuel are found for a response that decays") {
  const double rate = GENERATE(0.1, 0.3, 0.5);
  const Index n = GENERATE(18, 33, 60);
  CAPTURE(rate, n);
  const VectorXd response = Eigen::pow(rate, Eigen::ArrayXd::LinSpaced(n, 0, static_cast<double>(n - 1)));
  const VectorXd target = VectorXd::Constant(1, 1 + rate / 2);
  const ProgramResult energy = solve(QuadraticProgram({.P = MatrixXd::Identity(n, n),
                                                       .cost = VectorXd::Zero(n),
                                                       .A = response.transpose(),
                                                       .row_lower = target,
                                                       .row_upper = target}));
  CHECK(energy.status == Status::converged);
  CHECK(energy.x.isApprox(response * target[0] / response.squaredNorm(), 1e-5));
  // The first input is at its bound, and half of the second makes up the rest.
  const ProgramResult fuel = solve(LinearProgram({.cost = VectorXd::Ones(n),
                                                  .A = response.transpose(),
                                                  .row_lower = target,
                                                  .row_upper = target,
                                                  .lower = VectorXd::Zero(n),
                                                  .upper = VectorXd::Ones(n)}));
  CHECK(fuel.status == Status::converged);
  CHECK(fuel.objective == Approx(1.5).epsilon(1e-5));
}

TEST_CASE("equilibrate leaves a subnormal row alone") {
  SparseXd a = MatrixXd{{1, 2}, {1e-310, 5e-324}}.sparseView();
  CHECK(equilibrate(a).rows[1] == 1);
  CHECK(a.coeffs().allFinite());
}

TEST_CASE("a narrowly unbounded or infeasible program gets its certificate") {
  // Along (1, −3), which has no curvature and keeps the row, the objective falls by 1e-4.
  const Model unbounded{.P = MatrixXd{{144, 48}, {48, 16}},
                        .cost = Vector2d{-9.0001, -3},
                        .A = MatrixXd{{9, 3}},
                        .row_lower = VectorXd::Constant(1, 6),
                        .row_upper = VectorXd::Constant(1, 6),
                        .lower = Vector2d{-1, -infinity}};
  CHECK(solve(QuadraticProgram(unbounded)).status == Status::unbounded);
  // It has an improving ray too.
  const Model infeasible{.cost = Vector2d{-1, 0},
                         .A = MatrixXd{{3, -2}, {-3, 2}},
                         .row_upper = Vector2d{10, -10.00001},
                         .lower = Vector2d::Zero()};
  CHECK(solve(LinearProgram(infeasible)).status == Status::infeasible);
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

TEST_CASE("an entry that is only noise stays where it cancels the noise of large neighbours") {
  // A clamped beam collapses under a central load of 8·plastic/span. Its moment is zero at the quarters.
  constexpr double span = 2.5;
  for (Index half = 20; half <= 30; half += 2) {
    const Index load = 2 * half + 1;
    const double piece = span / static_cast<double>(2 * half);
    MatrixXd a = MatrixXd::Zero(2 * half - 1, load + 1);
    for (Index i = 0; i < a.rows(); ++i) a(i, i) = a(i, i + 2) = -1 / piece, a(i, i + 1) = 2 / piece;
    a(half - 1, load) = -1;
    for (int tens = 1; tens < 10; ++tens) {
      const double plastic = 1e7 * tens;
      VectorXd most = VectorXd::Constant(load + 1, plastic);
      most[load] = infinity;
      const VectorXd zero = VectorXd::Zero(a.rows());
      LinearProgram program({.cost = -VectorXd::Unit(load + 1, load),
                             .A = a,
                             .row_lower = zero,
                             .row_upper = zero,
                             .lower = -most,
                             .upper = most});
      const ProgramResult& r = solve(program, {.max_iterations = 500});
      CAPTURE(half, plastic);
      CHECK(r.status == Status::converged);
      CHECK(r.x[load] == Approx(8 * plastic / span).epsilon(1e-6));
    }
  }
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
