// What an inequality shares with the programs: its model, its cones, updates, starts, limits and policies.
#include <minty/policies/proximal_point.hpp>
#include <minty/problems/quadratic_program.hpp>
#include <minty/problems/variational_inequality.hpp>

#include "support/catch.hpp"
#include "support/problems.hpp"

namespace minty::test::inequality_pipeline {
namespace {

const Options tight{.tolerance = 1e-9};
constexpr Index n = 12;

MatrixXd monotone(unsigned seed) {
  const MatrixXd half = gaussian(n, n, seed);
  return half - half.transpose() + MatrixXd::Identity(n, n);
}

/// The same F twice: as an `Affine`, or known by its values alone.
VariationalInequality problem_of(bool is_affine, const MatrixXd& m, const VectorXd& q, const Model& model,
                                 const std::vector<ConeConstraint>& cones = {},
                                 const ProgramOptions& options = {}) {
  if (is_affine) return VariationalInequality(Affine{m, q}, model, cones, options);
  return VariationalInequality(make_forward([=](const VectorXd& x, VectorXd& out) { out = m * x + q; }),
                               model, cones, options);
}

Model unit_box() { return {.lower = VectorXd::Zero(n), .upper = VectorXd::Ones(n)}; }

double natural_residual(const VectorXd& x, const VectorXd& f) {
  return (x - (x - f).cwiseMax(0).cwiseMin(1)).norm();
}

TEST_CASE("the model's P and cost add to F, and the multipliers balance their sum") {
  const MatrixXd m = monotone(1);
  const MatrixXd root = gaussian(3, n, 2);
  const VectorXd q = gaussian(n, 3);
  Model model = unit_box();
  model.P = root.transpose() * root;
  model.cost = gaussian(n, 4);
  model.A = MatrixXd::Ones(1, n);
  model.row_lower = VectorXd{{9}};
  model.lower[0] = model.upper[0] = 0.25;
  VariationalInequality problem = problem_of(GENERATE(true, false), m, q, model);
  const ProgramResult& r = solve(problem, tight);
  REQUIRE(r.status == Status::converged);
  const VectorXd f = m * r.x + q + model.P * r.x + model.cost + model.A.transpose() * r.row_dual;
  CHECK((f + r.bound_dual).norm() < 1e-7);
  CHECK(natural_residual(r.x.tail(n - 1), f.tail(n - 1)) < 1e-7);
  CHECK((r.row_dual[0] < 0 && std::abs(r.x.sum() - 9) < 1e-8 && r.x[0] == 0.25 && r.objective == 0));
  CHECK((problem.model().cost == model.cost && MatrixXd(problem.model().P) == MatrixXd(model.P)));
}

TEST_CASE("a symmetric affine F has the optimum of its quadratic program") {
  const MatrixXd root = gaussian(5, n, 1);
  const MatrixXd p = root.transpose() * root;
  Model model = unit_box();
  model.cost = gaussian(n, 2);
  const ProgramResult inequality = solve(VariationalInequality(Affine{p}, model), tight);
  model.P = p;
  CHECK(inequality.status == Status::converged);
  CHECK(inequality.objective == Approx(solve(QuadraticProgram(model), tight).objective).epsilon(1e-8));
}

TEST_CASE("a point on a curved cone is found by either method") {
  // At x, F is minus an outward normal.
  const MatrixXd m{{1, 2, 0}, {-2, 1, 3}, {0, -3, 1}};
  const auto [kind, x, f] = GENERATE(table<ConeKind, VectorXd, VectorXd>(
      {{ConeKind::second_order, VectorXd{{5, 3, 4}}, VectorXd{{5, -3, -4}}},
       {ConeKind::semidefinite, VectorXd{{1, std::numbers::sqrt2, 1}},
        VectorXd{{1, -std::numbers::sqrt2, 1}}},
       {ConeKind::exponential, VectorXd{{0, 1, 1}}, VectorXd{{-1, -1, 1}}}}));
  const bool is_affine = GENERATE(true, false);
  const bool newton = GENERATE(true, false);
  CAPTURE(static_cast<int>(kind), is_affine, newton);
  const ConeConstraint cone{
      -MatrixXd::Identity(3, 3), VectorXd::Zero(3), {{kind, kind == ConeKind::semidefinite ? 2 : 3}}};
  const ProgramResult r =
      solve(problem_of(is_affine, m, f - m * x, {}, {cone}, {.newton_finish = newton}), tight);
  CHECK(r.status == Status::converged);
  CHECK((r.x - x).norm() < 1e-3);
  CHECK((r.row_dual - f).norm() < 1e-3);
}

TEST_CASE("a degenerate solution has all its digits") {
  // Half of the variables are zero together with their entries of F.
  const MatrixXd m = monotone(2);
  const VectorXd x = gaussian(n, 3).cwiseMax(0) / 4;
  const ProgramResult r =
      solve(problem_of(GENERATE(true, false), m, -m * x, unit_box()), {.tolerance = 1e-8});
  CHECK(r.status == Status::converged);
  CHECK((r.x - x).norm() < 1e-7);
}

TEST_CASE("the first-order phase of an inequality takes any policy") {
  const MatrixXd m = monotone(3);
  const VectorXd q = gaussian(n, 4);
  VariationalInequality problem =
      problem_of(GENERATE(true, false), m, q, unit_box(), {}, {.newton_finish = false});
  const ProgramResult& r =
      GENERATE(true, false) ? solve(problem, tight) : solve(problem, ProximalPoint{}, tight);
  CHECK((r.status == Status::converged && r.inner_iterations == 0));
  CHECK(natural_residual(r.x, m * r.x + q) < 1e-7);
}

TEST_CASE("where the factor is expensive, forward steps solve an affine inequality, cold and warm") {
  // A random graph has no small separator.
  constexpr int size = 8000;
  std::mt19937 random(1);
  std::vector<Eigen::Triplet<double>> entries;
  for (int i = 0; i < size; ++i) {
    entries.emplace_back(i, i, 1);
    for (int k = 0; k < 3; ++k) {
      const auto j = static_cast<int>(random() % size);
      entries.insert(entries.end(), {{i, j, 0.5}, {j, i, -0.5}});
    }
  }
  SparseXd m(size, size);
  m.setFromTriplets(entries.begin(), entries.end());
  VariationalInequality problem(Affine{m}, {.lower = VectorXd::Zero(size), .upper = VectorXd::Ones(size)});
  for (const double factor : {1.0, 1.01}) {
    const VectorXd cost = factor * gaussian(size, 2);
    problem.set_cost(cost);
    const ProgramResult& r = solve(problem);
    CHECK((r.status == Status::converged && r.inner_iterations == 0));
    CHECK(natural_residual(r.x, m * r.x + cost) < 1e-4);
  }
}

TEST_CASE("an update of an inequality starts from the last solution, and a copy is independent") {
  const MatrixXd m = monotone(4);
  const VectorXd q = 3 * gaussian(n, 5);
  VariationalInequality problem = problem_of(GENERATE(true, false), m, q, unit_box());
  const Index cold = solve(problem, tight).iterations;
  VariationalInequality copy = problem;
  const VectorXd shift = gaussian(n, 6) / 100;
  problem.set_cost(shift);
  const ProgramResult& warm = solve(problem, tight);
  CHECK((warm.status == Status::converged && 2 * warm.iterations <= cold));
  CHECK(natural_residual(warm.x, m * warm.x + q + shift) < 1e-8);

  problem.set_operator(Affine{monotone(7), q});
  const VectorXd x = solve(problem, tight).x;
  CHECK(natural_residual(x, monotone(7) * x + q + shift) < 1e-8);
  const ProgramResult& same = solve(copy, tight);
  CHECK((same.iterations == 1 && natural_residual(same.x, m * same.x + q) < 1e-8));
}

TEST_CASE("limits and observers end an inequality's solve, and the next one goes on") {
  const MatrixXd m = monotone(5);
  const VectorXd q = gaussian(n, 6);
  VariationalInequality problem = problem_of(GENERATE(true, false), m, q, unit_box());
  VariationalInequality timed = problem, watched = problem;
  const ProgramResult& cut = solve(problem, {.max_iterations = 1});
  CHECK((cut.status == Status::iteration_limit && cut.iterations == 1));
  CHECK(solve(timed, {.time_limit = 0}).status == Status::time_limit);
  CHECK(solve(watched, {.check_interval = 1}, [](const auto& step) {
          return step.phase() != Phase::interior_point;
        }).status == Status::stopped);
  for (VariationalInequality* one : {&problem, &timed, &watched}) {
    const VectorXd x = solve(*one, tight).x;
    CHECK(natural_residual(x, m * x + q) < 1e-7);
  }
}

}  // namespace
}  // namespace minty::test::inequality_pipeline
