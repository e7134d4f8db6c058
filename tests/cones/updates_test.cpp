// A ConeProgram between solves: updates, starts, limits, copies and refusals.
#include "cones/optimality.hpp"

namespace minty::test::cone_programs {
namespace {

TEST_CASE("each update of a cone program gives the new optimum") {
  ConeProgram program = disc(each_route());
  check_solves(program, VectorXd{{3, 4}});
  program.set_cost(VectorXd{{4, 3}});
  check_solves(program, VectorXd{{4, 3}});
  program.set_bounds(filled(2, -infinity), VectorXd{{3, infinity}});
  check_solves(program, VectorXd{{3, 4}});
  program.set_bounds(filled(2, -infinity), filled(2, infinity));
  program.set_row_bounds(filled(1, -infinity), filled(1, 1));
  check_solves(program, VectorXd{{4, -3}});
  program.set_constraint_matrix(MatrixXd{{1.0 / 3, 0}});
  check_solves(program, VectorXd{{3, 4}});
  program.set_constraint(0, norm_at_most(eye(2), VectorXd{{2, -1}}, 5));
  check_solves(program, VectorXd{{2, 4}});
  program.set_constraint(0, norm_at_most(2 * eye(2), filled(2, 0), 5));
  check_solves(program, VectorXd{{2, 1.5}});
  // A matrix with some of the entries of the one before is a new one too.
  program.set_bounds(filled(2, -infinity), filled(2, 9));
  program.set_constraint(0, norm_at_most(MatrixXd{{2, 0}, {0, 0}}, filled(2, 0), 5));
  check_solves(program, VectorXd{{2.5, 9}});
}

TEST_CASE("a new b keeps the result, and moves the bounds of linear cones") {
  // x = 1 and y ≤ 2, with a stored zero.
  ConeConstraint lines(eye(2), VectorXd{{1, 2}}, {{zero, 1}, {nonnegative, 1}});
  lines.A.coeffRef(0, 1) = 0;
  ConeProgram program({.cost = VectorXd{{1, -1}}}, {lines});
  const ProgramResult* const first = &check_solves(program, lines.b);
  lines.b = VectorXd{{-3, 5}};
  program.set_constraint(0, lines);
  CHECK(program.constraints()[0].b == lines.b);
  CHECK(&check_solves(program, lines.b) == first);
}

TEST_CASE("a warm start of a cone program costs less") {
  PlantedCones given(cone_mixes[3], true, Status::converged, 1);
  const ProgramOptions options{.newton_finish = false};
  ConeProgram program = given.program(options);
  const ProgramResult cold = solve(program, tight);
  REQUIRE(given.is_proved_by(cold, value_error));
  const auto check_is_cheap = [&](ConeProgram& warm) {
    const ProgramResult& r = solve(warm, tight);
    check_optimal(warm, r);
    CHECK(r.iterations < cold.iterations);
  };
  SECTION("after a small change of b") {
    program.set_constraint(0, {given.a, (1 + 1e-7) * given.b, given.cones});
    check_is_cheap(program);
  }
  SECTION("after a small change of A") {
    program.set_constraint(0, {(1 + 1e-7) * given.a, given.b, given.cones});
    check_is_cheap(program);
  }
  SECTION("from set_start") {
    ConeProgram other = given.program(options);
    other.set_start(cold.x, cold.row_dual, cold.bound_dual);
    check_is_cheap(other);
  }
  SECTION("in a copy") {
    ConeProgram copy = program;
    check_is_cheap(copy);
  }
}

TEST_CASE("a start at the optimum needs no interior-point iteration, and one of zeros is cold") {
  ConeProgram program = disc();
  const ProgramResult cold = check_solves(program, VectorXd{{3, 4}});
  REQUIRE(cold.inner_iterations > 0);
  program.set_start(VectorXd{{3, 4}}, VectorXd{{0, -5, 3, 4}}, filled(2, 0));
  CHECK(check_solves(program, VectorXd{{3, 4}}).inner_iterations == 0);
  program.set_start(filled(2, 0), filled(4, 0), filled(2, 0));
  CHECK(check_solves(program, VectorXd{{3, 4}}).iterations == cold.iterations);
}

TEST_CASE("observers and limits end a cone program's solve, and the next one goes on") {
  const PlantedCones given(cone_mixes[3], false, Status::converged, 1);
  ConeProgram program = given.program({.newton_finish = GENERATE(true, false)});
  SECTION("an observer sees the user's objective") {
    std::vector<Index> counts;
    const ProgramResult& r = solve(program, tight, [&](const auto& step) {
      CHECK(step.objective() == Approx(given.objective(step.x())).margin(1e-12));
      counts.push_back(step.count());
      return counts.size() < 3;
    });
    CHECK(r.status == Status::stopped);
    REQUIRE(counts.size() == 3);
    CHECK(std::ranges::is_sorted(counts));
    CHECK(r.iterations == counts.back());
  }
  SECTION("iterations") {
    const ProgramResult& r = solve(program, {.max_iterations = 3});
    CHECK(r.status == Status::iteration_limit);
    CHECK(r.iterations == 3);
    CHECK(r.objective == Approx(given.objective(r.x)).margin(1e-12));
  }
  SECTION("time") { CHECK(solve(program, {.time_limit = 1e-9}).status == Status::time_limit); }
  CHECK(given.is_proved_by(solve(program, tight), value_error));
}

TEST_CASE("a cone program gives the same bits on two threads") {
  constexpr Index n = 27'000;
  const std::vector<Cone> kinds{{second_order}, {rotated}, {semidefinite, 2}, {exponential}, {power}};
  std::vector<Cone> cones;
  for (std::size_t k = 0; k < n / 3; ++k) cones.push_back(kinds[k % kinds.size()]);
  SparseXd identity(n, n);
  identity.setIdentity();
  const auto run = [&](int threads) {
    ConeProgram program({.P = identity, .cost = gaussian(n, 1)}, {{identity, filled(n, 0), cones}},
                        {.newton_finish = false});
    return ProgramResult(solve(program, {.max_iterations = 12, .threads = threads}));
  };
  const ProgramResult one = run(1), two = run(2);
  CHECK(one.iterations == 12);
  CHECK((one.x == two.x && one.row_dual == two.row_dual && one.slack == two.slack));
}

TEST_CASE("copies of a cone program are independent, and a move keeps the result") {
  ConeProgram program = disc();
  const ProgramResult& first = check_solves(program, VectorXd{{3, 4}});
  ConeProgram copy = program;
  copy.set_constraint(0, norm_at_most(eye(2), filled(2, 0), 10));
  check_solves(copy, VectorXd{{6, 8}});

  ConeProgram moved = std::move(program);
  CHECK(&check_solves(moved, VectorXd{{3, 4}}) == &first);
  ConeProgram other({.cost = filled(1, 0)});
  other = copy;
  check_solves(other, VectorXd{{6, 8}});
  other = std::move(moved);
  check_solves(other, VectorXd{{3, 4}});
  STATIC_REQUIRE(std::is_nothrow_move_constructible_v<ConeProgram>);
}

TEST_CASE("a wrong cone or constraint is refused with its cause") {
  const auto refuses = [](const ConeConstraint& constraint, const char* cause) {
    CHECK_THROWS_WITH(ConeProgram({.cost = filled(3, 1)}, {{eye(3), filled(3, 1), {{zero, 3}}}, constraint}),
                      contains(cause) && contains("constraint 1"));
  };
  const double nan = std::numeric_limits<double>::quiet_NaN();
  const VectorXd b = filled(3, 1);
  refuses({eye(3), b, {{exponential, 4}}}, "size 4, but that must be 3");
  for (const Cone cone : {Cone{rotated, 1}, Cone{second_order, 0}, Cone{zero, -1}, Cone{semidefinite, -3}})
    refuses({eye(3), b, {cone}}, "too small");
  refuses({eye(3), b, {{semidefinite, Index{1} << 40}}}, "too large");
  for (const double alpha : {0.0, 1.0, nan}) refuses({eye(3), b, {{power, 3, alpha}}}, "must be in (0, 1)");
  refuses({eye(3), b, {{semidefinite, 3}}}, "take 6 rows, but its A has 3");
  refuses({eye(3), filled(2, 1), {{second_order, 3}}}, "its b has 2");
  refuses({MatrixXd::Ones(3, 2), b, {{second_order, 3}}}, "has 2 columns");
  refuses({nan * eye(3), b, {{second_order, 3}}}, "the A of");
  refuses({eye(3), filled(3, infinity), {{nonnegative, 3}}}, "the b of");
  refuses(norm_at_most(eye(3), nan * b, 1), "the b of");

  CHECK_THROWS_WITH(norm_at_most(eye(3), b, nan), contains("the bound on a norm is nan"));
  CHECK(matrix_inequality({}, {{}, eye(2)}).b == filled(3, 0));
  CHECK_THROWS_WITH(norm_at_most(eye(2), b, 1), contains("g has size 3"));
  CHECK_THROWS_WITH(norm_at_most(eye(3), b, filled(2, 1), 1), contains("c has size 2"));
  CHECK_THROWS_WITH(matrix_inequality(MatrixXd::Ones(2, 3), {}), contains("is 2 by 3"));
  CHECK_THROWS_WITH(matrix_inequality(eye(2), {eye(2), eye(3)}), contains("term 1") && contains("3 by 3"));
  CHECK_THROWS_WITH(matrix_inequality(eye(2), {MatrixXd{{0, 1}, {0, 0}}}), contains("not symmetric"));
  CHECK_THROWS_WITH(matrix_inequality(nan * eye(2), {}), contains("the constant"));
}

TEST_CASE("an update that is refused leaves a cone program as it was") {
  ConeProgram program = disc();
  const ProgramResult& first = check_solves(program, VectorXd{{3, 4}});
  const VectorXd zeros = filled(2, 0);
  const ConeConstraint wider = norm_at_most(eye(2), zeros, 10);
  CHECK_THROWS_WITH(program.rows_of(1), contains("there is no constraint 1"));
  CHECK_THROWS_WITH(program.set_constraint(1, wider), contains("there is no constraint 1"));
  CHECK_THROWS_WITH(program.set_constraint(0, {wider.A, wider.b, {{rotated, 3}}}),
                    contains("keep its cones"));
  CHECK_THROWS_WITH(program.set_constraint(0, {infinity * wider.A, wider.b, wider.cones}), contains("the A"));
  CHECK_THROWS_WITH(program.set_constraint(0, norm_at_most(eye(2), zeros, infinity)), contains("the b"));
  CHECK_THROWS_WITH(program.set_constraint_matrix(MatrixXd::Ones(4, 2)), contains("must be 1 by 2"));
  CHECK_THROWS_WITH(program.set_constraint_matrix(MatrixXd{{1, infinity}}), contains("finite"));
  CHECK_THROWS_WITH(program.set_row_bounds(filled(4, 0), filled(4, 0)), contains("must have size 1"));
  CHECK_THROWS_WITH(program.set_row_bounds(filled(1, 1), filled(1, 0)), contains("must hold a number"));
  CHECK_THROWS_WITH(program.set_cost(filled(3, 1)), contains("the cost"));
  CHECK_THROWS_WITH(program.set_start(zeros, filled(1, 0), zeros), contains("row_dual"));
  CHECK_THROWS_AS(program.set_hessian(eye(2)), std::invalid_argument);
  CHECK(program.constraints()[0].b == VectorXd{{5, 0, 0}});
  CHECK(&check_solves(program, VectorXd{{3, 4}}) == &first);
}

}  // namespace
}  // namespace minty::test::cone_programs
