// Small programs whose solutions lie where a cone is thin. Each has a closed form.
#include <minty/problems/cone_program.hpp>

#include "support/catch.hpp"
#include "support/problems.hpp"

namespace minty::test::hard_shapes {
namespace {

/// Minimises y over (x, y) with b − A(x, y) in the cone, and x within these bounds.
ConeProgram least_y(const MatrixXd& a, const VectorXd& b, ConeKind kind, double lower, double upper) {
  return ConeProgram(
      {.cost = Vector2d(0, 1), .lower = Vector2d(lower, -infinity), .upper = Vector2d(upper, infinity)},
      {{a, b, {{kind}}}});
}

void check_optimum(auto&& program, double optimum, Index most = 500) {
  const ProgramResult& r = solve(program, {.max_iterations = most});
  CHECK(r.status == Status::converged);
  CHECK(r.objective == Approx(optimum).epsilon(1e-4));
}

TEST_CASE("a product or a square may be stated as a second-order cone") {
  const double h = GENERATE(1e-4, 1.0, 200.0, 1e3, 1e4, 3e6);
  CAPTURE(h);
  // ‖(x − y, 2)‖ ≤ x + y is xy ≥ 1, and ‖(2x, y − 1)‖ ≤ y + 1 is x² ≤ y.
  check_optimum(least_y(MatrixXd{{-1, -1}, {-1, 1}, {0, 0}}, VectorXd{{0, 0, 2}}, ConeKind::second_order,
                        -infinity, 1 / h),
                h);
  check_optimum(
      least_y(MatrixXd{{0, -1}, {-2, 0}, {0, -1}}, VectorXd{{1, 0, -1}}, ConeKind::second_order, h, infinity),
      h * h);
}

TEST_CASE("a very thin cone is solved") {
  // xy ≥ 1, with x ≤ 1e-8.
  constexpr double h = 1e8;
  check_optimum(least_y(MatrixXd{{-1, -1}, {-1, 1}, {0, 0}}, VectorXd{{0, 0, 2}}, ConeKind::second_order,
                        -infinity, 1 / h),
                h);
}

TEST_CASE("a loose bound does not hide where a cone is thin") {
  // The least of k/x with x ≤ k is 1.
  const double k = GENERATE(1e3, 1e5, 1e8, 1e12);
  const double loose = GENERATE(1e3, 1e9);
  CAPTURE(k, loose);
  check_optimum(
      ConeProgram({.cost = Vector2d(0, k), .upper = Vector2d(k, loose)},
                  {{MatrixXd{{-1, -1}, {-1, 1}, {0, 0}}, VectorXd{{0, 0, 2}}, {{ConeKind::second_order}}}}),
      1, 2000);
}

TEST_CASE("an update may move the solution far along a cone") {
  ConeProgram program =
      least_y(MatrixXd{{-1, -1}, {-1, 1}, {0, 0}}, VectorXd{{0, 0, 2}}, ConeKind::second_order, -infinity, 1);
  for (const double k : {1.0, 1e-6, 1e8, 1e-4}) {
    CAPTURE(k);
    program.set_cost(Vector2d(0, k));
    program.set_bounds(Vector2d::Constant(-infinity), Vector2d(k, infinity));
    check_optimum(program, 1);
  }
}

TEST_CASE("a solution that is far out along a cone is found, and is no proof of infeasibility") {
  const double least = GENERATE(20.0, 24.0, 27.0, 30.0, 35.0, 50.0);
  CAPTURE(least);
  check_optimum(least_y(MatrixXd{{-1, 0}, {0, 0}, {0, -1}}, VectorXd{{0, 1, 0}}, ConeKind::exponential, least,
                        infinity),
                std::exp(least));
}

TEST_CASE("a program that is infeasible but has no certificate ends long before its limit") {
  // exp(x) ≤ y ≤ 0 is missed by less and less as x falls.
  ConeProgram program({.cost = Vector2d(0, 1), .upper = Vector2d(infinity, 0)},
                      {{MatrixXd{{-1, 0}, {0, 0}, {0, -1}}, VectorXd{{0, 1, 0}}, {{ConeKind::exponential}}}});
  const ProgramResult& r = solve(program, {.tolerance = 1e-300, .max_iterations = 10'000'000});
  CHECK(r.status == Status::stalled);
  CHECK(r.iterations < 1'000'000);
  CHECK(r.x.allFinite());
}

}  // namespace
}  // namespace minty::test::hard_shapes
