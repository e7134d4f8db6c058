// The solutions of a ConeProgram, by each route, against closed forms and the optimality conditions.
#include <minty/policies/proximal_point.hpp>
#include <minty/problems/detail/reductions/chordal/decomposed.hpp>
#include <minty/problems/detail/reductions/dualised.hpp>
#include <minty/problems/detail/reductions/scaling/scaled_model.hpp>

#include "cones/optimality.hpp"

namespace minty::test::cone_programs {
namespace {

/// What the pipeline sees of a program whose last rows are one semidefinite block.
detail::ScaledModel with_last_block(const ConeProgram& program) {
  const Cone block = program.constraints().back().cones.back();
  return {program.model(), false, {}, {{block, program.model().A.rows() - block.rows()}}};
}

TEST_CASE("each kind of cone has its optimum and its multipliers, in either sense and by either method") {
  // The least x with b + x·direction in the cone. The multiplier is the normal there, with yᵀdirection = 1.
  struct Case {
    Cone cone;
    VectorXd b, direction;
    double x;
    VectorXd y;
  };
  const VectorXd first{{1, 0, 0}};
  const double e = std::exp(0.5);
  const std::vector<Case> cases{
      {{zero, 1}, filled(1, 2), filled(1, -1), 2, filled(1, -1)},
      {{nonnegative, 2}, VectorXd{{-1, -2}}, filled(2, 1), 2, VectorXd{{0, 1}}},
      {{second_order, 1}, filled(1, -2), filled(1, 1), 2, filled(1, 1)},
      {{second_order, 3}, VectorXd{{0, 3, 4}}, first, 5, VectorXd{{1, -0.6, -0.8}}},
      {{rotated, 2}, VectorXd{{-1, -2}}, filled(2, 1), 2, VectorXd{{0, 1}}},
      {{rotated, 3}, VectorXd{{0, 2, 4}}, first, 4, VectorXd{{1, 2, -2}}},
      {{semidefinite, 1}, filled(1, -2), filled(1, 1), 2, filled(1, 1)},
      {{semidefinite, 2}, VectorXd{{0, 2 * root2, 1}}, first, 4, VectorXd{{1, -2 * root2, 4}}},
      {{exponential}, VectorXd{{1, 2, 0}}, VectorXd{{0, 0, 1}}, 2 * e, VectorXd{{-e, -e / 2, 1}}},
      {{power, 3, 0.25}, VectorXd{{0, 1, 2}}, first, 16, VectorXd{{1, 48, -32}}}};
  const Case& given = cases[GENERATE_REF(range(std::size_t{0}, cases.size()))];
  const double sense = GENERATE(1, -1);
  const int method = GENERATE(0, 1, 2);
  CAPTURE(given.cone.kind, given.cone.size, sense, method);
  ConeProgram program({.cost = filled(1, sense), .constant = 7, .maximise = sense < 0},
                      {{MatrixXd(-given.direction), given.b, {given.cone}}}, {.newton_finish = method == 0});
  const ProgramResult& r =
      method == 2 ? solve(program, Restarted{ProximalPoint{1.6}}, tight) : solve(program, tight);
  check_optimal(program, r);
  CHECK(std::abs(r.objective - 7 - sense * given.x) < value_error);
  CHECK(error(r.row_dual, sense * given.y) < point_error);
  CHECK((method == 0 || r.inner_iterations == 0));
  if (given.cone.rows() == 3) {
    CHECK(error(r.slack, given.b + given.x * given.direction) < value_error);
  } else if (given.cone.kind != rotated) {
    CHECK(r.slack.size() == 0);
  }
}

TEST_CASE("norm_at_most bounds a norm by a number or by an affine function") {
  ConeProgram shifted({.cost = VectorXd{{3, 4}}}, {norm_at_most(2 * eye(2), VectorXd{{-2, 4}}, 10)});
  CHECK(error(check_solves(shifted, VectorXd{{-2, -6}}).row_dual, VectorXd{{2.5, 1.5, 2}}) < point_error);

  // The least t with ‖(x − 1, x − 3)‖ ≤ 2t + 1.
  const SparseXd f = MatrixXd{{1, 0}, {1, 0}}.sparseView();
  ConeProgram fit({.cost = VectorXd{{0, 1}}}, {norm_at_most(f, VectorXd{{-1, -3}}, VectorXd{{0, 2}}, 1)});
  check_solves(fit, VectorXd{{2, (root2 - 1) / 2}});
}

TEST_CASE("a matrix inequality gives the least eigenvalue, and its multiplier the eigenvector") {
  const MatrixXd c{{2, -1, 0}, {-1, 2, -1}, {0, -1, 2}};
  // The second variable has an empty term, and its bound alone holds it.
  ConeProgram program({.cost = VectorXd{{1, 1}}, .upper = VectorXd{{infinity, 3}}, .maximise = true},
                      {matrix_inequality(c, {-eye(3), {}})});
  const ProgramResult& r = check_solves(program, VectorXd{{2 - root2, 3}});
  const VectorXd v{{0.5, root2 / 2, 0.5}};
  CHECK((unpacked(r.row_dual(program.rows_of(0))) + v * v.transpose()).norm() < point_error);
}

TEST_CASE("Lovász's theta of the 5-cycle is √5") {
  std::vector<ModelMatrix> terms{eye(5)};
  for (Index i = 0; i < 5; ++i) terms.emplace_back(link(5, i, (i + 1) % 5));
  ConeProgram program({.cost = VectorXd::Unit(6, 0)}, {matrix_inequality(-MatrixXd::Ones(5, 5), terms)});
  const ProgramResult& r = solve(program, tight);
  check_optimal(program, r);
  CHECK(std::abs(r.objective - std::sqrt(5)) < value_error);
}

TEST_CASE("a quadratic objective projects on a cone") {
  const double sense = GENERATE(1, -1);
  const VectorXd point{{1, 3, 4}};
  ConeProgram program({.P = sense * eye(3), .cost = -sense * point, .maximise = sense < 0},
                      {{-eye(3), filled(3, 0), {{second_order, 3}}}},
                      {.newton_finish = GENERATE(true, false)});
  const VectorXd nearest{{3, 1.8, 2.4}};
  CHECK(error(check_solves(program, nearest).row_dual, sense * (nearest - point)) < point_error);

  program.set_hessian(2 * sense * eye(3));
  check_solves(program, nearest / 2);
}

TEST_CASE("the model's own rows come first, and then those of each constraint") {
  // The ball of radius 13 holds (3, 4, 12), where a row and a bound stop the first two.
  ConeProgram program(
      {.cost = VectorXd{{-4, -6, -12}},
       .A = MatrixXd{{1, 1, 1}, {-1, 0, 0}},
       .row_lower = VectorXd{{0, -3}},
       .upper = VectorXd{{infinity, 4, infinity}}},
      {{MatrixXd{{0, 0, 1}}, filled(1, 20), {{nonnegative, 1}}}, norm_at_most(eye(3), filled(3, 0), 13)},
      {.presolve = GENERATE(true, false)});
  const ProgramResult& r = check_solves(program, VectorXd{{3, 4, 12}});
  CHECK(error(r.row_dual, VectorXd{{0, -1, 0, 13, -3, -4, -12}}) < point_error);
  CHECK(error(r.bound_dual, VectorXd{{0, 2, 0}}) < point_error);
  CHECK(error(r.slack, VectorXd{{0, 0, 0, 13, 3, 4, 12}}) < point_error);
  CHECK(r.row_dual(program.rows_of(1)) == r.row_dual.tail(4));
}

TEST_CASE("a cone program may have no cones, or empty ones") {
  const Model model{.cost = VectorXd{{1, 2}},
                    .A = MatrixXd{{1, 1}, {1, 3}},
                    .row_upper = VectorXd{{4, 6}},
                    .lower = filled(2, 0),
                    .maximise = true};
  const ProgramOptions options{.newton_finish = GENERATE(true, false)};
  ConeProgram plain(model, {}, options);
  CHECK(error(check_solves(plain, VectorXd{{3, 1}}).row_dual, filled(2, -0.5)) < point_error);

  ConeProgram hollow(model, {{MatrixXd(0, 2), {}, {{zero, 0}, {semidefinite, 0}}}}, options);
  const ProgramResult& r = solve(hollow, tight);
  CHECK(r.status == Status::converged);
  CHECK(error(r.x, VectorXd{{3, 1}}) < point_error);
}

TEST_CASE("Stopping::norms reports the residuals of SCS") {
  const PlantedCones given(cone_mixes[0], true, Status::converged, 1);
  ConeProgram program = given.program({.stopping = Stopping::norms});
  const ProgramResult& r = solve(program, {.tolerance = 1e-3});
  REQUIRE(r.status == Status::converged);
  const auto most = [](const VectorXd& v) { return v.lpNorm<Eigen::Infinity>(); };
  const VectorXd ax = given.a * r.x, px = given.p * r.x, pull = given.a.transpose() * r.row_dual;
  const double quadratic = r.x.dot(px), linear = r.x.dot(given.cost), dual = r.row_dual.dot(given.b);
  const VectorXd residuals{
      {most(ax + r.slack - given.b) / (1 + std::max({most(ax), most(r.slack), most(given.b)})),
       most(px + given.cost + pull) / (1 + std::max({most(px), most(given.cost), most(pull)})),
       std::abs(quadratic + linear + dual) / (1 + most(VectorXd{{quadratic, linear, dual}}))}};
  CHECK(most(residuals) <= 1e-3);
  CHECK(error(VectorXd{{r.primal_residual, r.dual_residual, r.gap}}, residuals) < 1e-12);
}

// With no interior-point method, a solve stays on the route that it takes, so no other can cover for it.
ProgramOptions each_route() {
  const bool finishes = GENERATE(true, false);
  const bool presolves = GENERATE(true, false);
  return {.newton_finish = finishes, .presolve = presolves};
}

TEST_CASE("a matrix variable with few equations is solved through the dual") {
  // The least eigenvalue of a path's second differences is that of ⟨C, X⟩ with trace 1.
  constexpr Index order = 13;
  MatrixXd c = 2 * eye(order);
  for (Index i = 1; i < order; ++i) c -= link(order, i - 1, i);
  const Index n = order * (order + 1) / 2;
  const double sense = GENERATE(1, -1);
  Model model{.cost = sense * packed(c),
              .A = packed(eye(order)).transpose(),
              .row_lower = filled(1, 1),
              .row_upper = filled(1, 1),
              .maximise = sense < 0};
  std::vector<ConeConstraint> constraints{{-eye(n), filled(n, 0), {{semidefinite, order}}}};
  const double least = 2 - 2 * std::cos(std::numbers::pi / (order + 1));

  // The diagonal of that X is small at the ends. Other cones and bounds raise it there, and lower it within.
  const bool is_mixed = GENERATE(false, true);
  if (is_mixed) {
    const auto diagonal = [](Index i) { return detail::packed_place(order, i, i); };
    model.lower = filled(n, -infinity), model.upper = filled(n, infinity);
    model.lower[diagonal(12)] = 0.04, model.upper[diagonal(12)] = 0.5, model.upper[diagonal(6)] = 0.05;
    MatrixXd a = MatrixXd::Zero(12, n);
    a(2, diagonal(0)) = a(3, diagonal(1)) = a(6, diagonal(11)) = a(10, diagonal(4)) = a(11, diagonal(8)) = -1;
    const VectorXd b{{-3, 1, 0, 0, 1, 0.6, 0, 1, 0.48, 0.07, 0, 0}};
    constraints.insert(constraints.begin(),
                       {a, b, {{exponential}, {power, 3, 0.25}, {rotated, 3}, {second_order, 3}}});
  }
  const ProgramOptions options = each_route();
  CAPTURE(sense, is_mixed, options.newton_finish, options.presolve);
  ConeProgram program(model, constraints, options);
  REQUIRE(detail::has_smaller_dual(with_last_block(program)));
  const ProgramResult& r = solve(program, tight);
  check_optimal(program, r);
  if (is_mixed) {
    // Each of those cones is active.
    for (const Index row : {3, 4, 7, 10}) CHECK(sense * r.row_dual[row] > 10 * point_error);
  } else {
    CHECK(std::abs(r.objective - sense * least) < value_error);
    CHECK(std::abs(r.row_dual[0] + sense * least) < value_error);
  }
}

TEST_CASE("ADMM alone reaches twelve digits on free variables with no curvature") {
  const PlantedCones given(cone_mixes[GENERATE(0U, 1U, 2U, 3U)], false, Status::converged, 1);
  ConeProgram program = given.program({.newton_finish = false});
  CHECK(given.is_proved_by(solve(program, {.tolerance = 1e-12}), 1e-10));
}

TEST_CASE("a sparse block is split into cliques, and its multiplier is still a whole matrix") {
  // The least trace of Diag(x) + W ⪰ 0, for a path W. The multiplier is vvᵀ with v = (1, −1, 1, ...).
  constexpr Index order = 60;
  MatrixXd w = MatrixXd::Zero(order, order);
  std::vector<ModelMatrix> terms;
  VectorXd v(order);
  for (Index i = 0; i < order; ++i) {
    if (i > 0) w += static_cast<double>(1 + i % 3) * link(order, i - 1, i);
    terms.emplace_back(link(order, i, i) / 2);
    v[i] = i % 2 == 0 ? 1 : -1;
  }
  const ProgramOptions options = each_route();
  CAPTURE(options.newton_finish, options.presolve);
  ConeProgram program({.cost = filled(order, 1)}, {matrix_inequality(w, terms)}, options);
  for (const auto goal : {detail::ChordalGoal::interior_point, detail::ChordalGoal::projections})
    REQUIRE(detail::decomposed(with_last_block(program), goal) != nullptr);
  const ProgramResult& r = check_solves(program, w * filled(order, 1));
  CHECK(error(r.row_dual, packed(MatrixXd(v * v.transpose()))) < point_error);
}

}  // namespace
}  // namespace minty::test::cone_programs
