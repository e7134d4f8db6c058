// The barrier finish, its factorisation, and the plan that calls it.
#include <minty/problems/linear_program.hpp>
#include <minty/problems/quadratic_program.hpp>

#include "support/catch.hpp"
#include "support/problems.hpp"

namespace finish {
namespace {

using namespace minty;
using namespace minty::test;

/// Hillier and Lieberman's example: the optimum is 36, at (2, 6).
Model textbook() {
  return {.cost = Vector2d{3, 5},
          .A = MatrixXd{{1, 0}, {0, 2}, {3, 2}},
          .row_upper = Eigen::Vector3d{4, 12, 18},
          .lower = Vector2d::Zero(),
          .maximise = true};
}

/// Feasible and bounded, with each row twice and a slack in each.
Model dependent_rows(Index size, unsigned seed) {
  MatrixXd a(2 * size, 3 * size);
  a.topRows(size) << MatrixXd(sparse_gaussian(size, 2 * size, seed)), MatrixXd::Identity(size, size);
  a.bottomRows(size) = 3 * a.topRows(size);
  const VectorXd b = a * gaussian(3 * size, seed + 1).cwiseAbs();
  return {.cost = gaussian(3 * size, seed + 2).cwiseAbs(),
          .A = a,
          .row_lower = b,
          .row_upper = b,
          .lower = VectorXd::Zero(3 * size)};
}

template <class Scalar>
void check_factor(const SparseXd& p, const SparseXd& a) {
  const Index size = a.rows() + a.cols();
  detail::KktSystem<Scalar> kkt(p.cast<Scalar>(), a.cast<Scalar>());
  for (const unsigned seed : {1U, 2U}) {
    const VectorXd diagonal = gaussian(size, seed).cwiseAbs().array() + 1;
    const VectorXd truth = gaussian(size, seed + 2);
    const auto x = truth.head(a.cols());
    const auto y = truth.tail(a.rows());
    VectorXd image(size);
    image << p * x + diagonal.head(a.cols()).cwiseProduct(x) + a.transpose() * y,
        a * x - y.cwiseQuotient(diagonal.tail(a.rows()));
    Eigen::VectorX<Scalar> solution = image.cast<Scalar>();
    kkt.factorise(diagonal.cast<Scalar>());
    detail::KktSystem<Scalar>(kkt).solve_in_place(solution);
    CHECK((solution.template cast<double>() - truth).norm() <=
          1e4 * std::numeric_limits<Scalar>::epsilon() * truth.norm());
  }
}

}  // namespace

TEST_CASE("the sparse factor solves thin, mixed and dense systems") {
  for (const Index size : {0, 1, 7, 40, 150}) {
    for (const double least_entry : {0.0, 1.5, 2.3, 3.0}) {
      CAPTURE(size, least_entry);
      const SparseXd root = gaussian(size / 4, size, 5).sparseView(least_entry, 1);
      const SparseXd a = gaussian(size + size / 3, size, 6).sparseView(least_entry, 1);
      check_factor<double>(root.transpose() * root, a);
      check_factor<float>(root.transpose() * root, a);
    }
  }
}

TEST_CASE("polish gives a textbook program its exact answer, in a few steps") {
  for (const bool presolve : {false, true}) {
    const ProgramResult r = solve(LinearProgram(textbook(), {.presolve = presolve}));
    CHECK((r.status == Status::converged && r.iterations < 30));
    CHECK(std::abs(r.objective - 36) < 1e-13);
    CHECK((r.x - Vector2d{2, 6}).norm() + (r.row_dual - Eigen::Vector3d{0, -1.5, -1}).norm() < 1e-13);
  }
}

TEST_CASE("presolve and the finish can each be turned off, and dependent rows do no harm") {
  const Model model = dependent_rows(30, 1);
  for (const bool presolve : {false, true}) {
    for (const bool finish : {false, true}) {
      const ProgramResult r =
          solve(LinearProgram(model, {.newton_finish = finish, .presolve = presolve}), {.tolerance = 1e-9});
      CHECK((r.status == Status::converged && (r.inner_iterations > 0) == finish));
      CHECK((model.A * r.x - model.row_lower).norm() < 1e-6);
      CHECK((model.cost + model.A.transpose() * r.row_dual).minCoeff() > -1e-6);
      CHECK(model.cost.dot(r.x) == Approx(-model.row_lower.dot(r.row_dual)).epsilon(1e-7));
    }
  }
}

TEST_CASE("a warm start passes through presolve") {
  const Model model = dependent_rows(30, 1);
  const ProgramResult exact = solve(LinearProgram(model));
  LinearProgram program(model);
  program.set_start(exact.x, exact.row_dual, exact.bound_dual);
  CHECK(solve(program).iterations == 1);
}

TEST_CASE("every limit holds in every leg, and the best point seen is returned") {
  const Model model = dependent_rows(30, 2);
  for (Index limit = 1; limit < 25; ++limit) {
    CAPTURE(limit);
    double least = infinity;
    Index count = 0;
    const auto watch = [&](const auto& step) {
      CHECK(step.count() == ++count);
      least = std::min(least, std::max({step.primal_residual(), step.dual_residual(), step.gap()}));
    };
    const ProgramResult r = solve(LinearProgram(model, {.stopping = Stopping::norms}),
                                  {.tolerance = 0, .max_iterations = limit, .check_interval = 1}, watch);
    CHECK((r.status == Status::iteration_limit && r.iterations == limit && count == limit));
    CHECK(r.worst_residual() == least);
  }
}

TEST_CASE("a program with no rows may have a fixed variable") {
  const Model model{.P = Matrix2d{{2, 1}, {1, 2}},
                    .cost = Vector2d{0, -3},
                    .lower = Vector2d{1, 0},
                    .upper = Vector2d{1, 5}};
  QuadraticProgram program(model);
  program.set_start(Vector2d{1, 4}, VectorXd(), Vector2d::Zero());
  CHECK((solve(program).x - Vector2d{1, 1}).norm() < 1e-5);
}

TEST_CASE("an observer that stops at a ray is not asked again") {
  int calls = 0;
  const Model model{.cost = Vector2d{-1, 0}, .lower = Vector2d::Zero()};
  CHECK(solve(LinearProgram(model), {}, [&](const auto& /*step*/) { return ++calls < 1; }).status ==
        Status::stopped);
  CHECK(calls == 1);
}

TEST_CASE("multipliers so large that they hide the costs in their rounding do not pass") {
  // min −x with x − y = 0 twice over, which is unbounded.
  const Model model = detail::completed({.cost = Vector2d{-1, 0},
                                         .A = MatrixXd{{1, -1}, {1, -1}},
                                         .row_lower = Vector2d::Zero(),
                                         .row_upper = Vector2d::Zero()});
  ProgramResult r;
  r.x = r.bound_dual = Vector2d::Zero();
  r.row_dual = Vector2d{1e17, -1e17};
  detail::ProgramJudge(2, 2, true, Stopping::entrywise)
      .measure(model, detail::Units(detail::ScaledModel(model, true)), r);
  CHECK(r.dual_residual > 0.1);
}

}  // namespace finish
