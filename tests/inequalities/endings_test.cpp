// How an inequality ends where it has no solution, is not monotone, or is stated wrongly.
#include <minty/problems/variational_inequality.hpp>

#include "support/catch.hpp"
#include "support/problems.hpp"

namespace minty::test::inequality_endings {
namespace {

const Model orthant{.lower = Vector2d(0, 0)};
const MatrixXd rotation{{0, 1}, {-1, 0}};
constexpr double nan = std::numeric_limits<double>::quiet_NaN();

auto by_values(const MatrixXd& m, const VectorXd& q) {
  return make_forward([=](const VectorXd& x, VectorXd& out) { out = m * x + q; });
}

TEST_CASE("an empty set has its certificate, whatever F") {
  const Model model{.A = MatrixXd{{1, 1}, {1, -1}}, .row_upper = Vector2d(-1, 5), .lower = Vector2d(0, 0)};
  const ProgramOptions options{.newton_finish = GENERATE(true, false)};
  VariationalInequality problem =
      GENERATE(true, false) ? VariationalInequality(Affine{rotation}, model, {}, options)
                            : VariationalInequality(by_values(rotation, Vector2d(1, 1)), model, {}, options);
  const ProgramResult& result = solve(problem);
  REQUIRE(result.status == Status::infeasible);
  const VectorXd& y = result.row_certificate;
  CHECK((y.minCoeff() >= 0 && (model.A.transpose() * y).minCoeff() >= 0 && y.dot(model.row_upper) < 0));
}

TEST_CASE("an affine problem with no solution has a ray along which F is negative on the whole set") {
  // F₁ = −x₀ − 1 is negative on the orthant.
  const double unit = GENERATE(1e-9, 1.0, 1e9);
  const ProgramOptions options{.newton_finish = GENERATE(true, false)};
  const ProgramResult result =
      solve(VariationalInequality(Affine{unit * rotation, Vector2d(-unit, -unit)}, orthant, {}, options));
  REQUIRE(result.status == Status::unbounded);
  CHECK(result.x.minCoeff() >= 0);
  CHECK((result.ray - Vector2d(0, 1)).norm() < 1e-9);
}

TEST_CASE("a nonlinear problem with no solution is not solved") {
  const auto f = make_forward([](const VectorXd& x, VectorXd& out) { out = x.array().atan() - 2; });
  const Status status = solve(VariationalInequality(f, orthant), {.max_iterations = 3000}).status;
  CHECK((status == Status::stalled || status == Status::iteration_limit));
}

TEST_CASE("an F that is not monotone gets a warning, and a status where nothing is found") {
  const bool is_affine = GENERATE(true, false);
  const auto problem_of = [&](const MatrixXd& m, const VectorXd& q, const Model& model) {
    return is_affine ? VariationalInequality(Affine{m, q}, model)
                     : VariationalInequality(by_values(m, q), model);
  };
  // It falls in the first variable, and is zero at (2, 3).
  VariationalInequality solvable =
      problem_of(MatrixXd{{-1, 0}, {0.1, 0.1}}, Vector2d(2, -0.5), {.cost = Vector2d(0, 0)});
  const ProgramResult& result = solve(solvable);
  CHECK(result.status == Status::converged);
  CHECK((result.x - Vector2d(2, 3)).norm() < 1e-5);
  CHECK_THAT(std::string(solvable.warning()), Catch::Matchers::StartsWith("F is not monotone"));

  VariationalInequality hopeless = problem_of(-MatrixXd::Identity(2, 2), Vector2d(-1, -1), orthant);
  CHECK(solve(hopeless).status == Status::not_monotone);
  CHECK(problem_of(1e9 * rotation, Vector2d(1, 1), orthant).warning().empty());
}

TEST_CASE("rounding far out does not make a monotone F look otherwise") {
  for (unsigned seed = 0; seed < 20; seed += 2) {
    // M is semidefinite up to rounding, and q has a part in its null space.
    const MatrixXd root = gaussian(2, 4, seed);
    VariationalInequality problem(by_values(root.transpose() * root, gaussian(4, seed + 1)),
                                  {.cost = VectorXd::Zero(4)});
    CHECK(solve(problem, {.max_iterations = 500}).status != Status::not_monotone);
  }
}

TEST_CASE("neither a wrong Jacobian nor a steep F lets a wrong point pass") {
  const double factor = GENERATE(1e12, -1.0, 0.0);
  const auto wrong =
      with_jacobian(by_values(MatrixXd::Identity(2, 2), Vector2d(-3, -4)),
                    [&](const VectorXd& /*x*/) { return MatrixXd(factor * MatrixXd::Identity(2, 2)); });
  const ProgramResult by_wrong = solve(VariationalInequality(wrong, orthant), {.max_iterations = 3000});
  CHECK((by_wrong.status != Status::converged || (by_wrong.x - Vector2d(3, 4)).norm() < 1e-4));

  // Beside its pole, 1/(1 − x) − 2 is a tiny share of x times its slope.
  VariationalInequality pole(
      make_forward([](const VectorXd& x, VectorXd& out) { out[0] = 1 / (1 - x[0]) - 2; }),
      {.upper = VectorXd{{1}}});
  pole.set_start(VectorXd{{1 - 1e-9}});
  const ProgramResult& result = solve(pole);
  CHECK(result.status == Status::converged);
  CHECK(result.x[0] == Approx(0.5));
}

TEST_CASE("a point does not pass by running off along a direction that the large terms of F ignore") {
  // The skew matrix has the null vector (1, 1, 1), and tanh is flat far out on it.
  const MatrixXd skew{{0, 1, -1}, {-1, 0, 1}, {1, -1, 0}};
  const auto f = make_forward(
      [&](const VectorXd& x, VectorXd& out) { out = (skew * x).array() + (x.array() - 1).tanh(); });
  VariationalInequality problem(f, {.cost = VectorXd::Zero(3)});
  problem.set_start(VectorXd::Constant(3, GENERATE(1e9, 1e12)));
  const ProgramResult& result = solve(problem);
  CHECK(result.status == Status::converged);
  CHECK(result.x.isOnes(1e-5));
}

TEST_CASE("an F that is finite nowhere ends as non_finite") {
  const auto f = make_forward([](const VectorXd& /*x*/, VectorXd& out) { out.setConstant(nan); });
  const ProgramResult result = solve(VariationalInequality(f, orthant));
  CHECK((result.status == Status::non_finite && result.worst_residual() == infinity));
}

TEST_CASE("a wrong inequality is refused with its cause") {
  const auto refuses = [](const char* cause, const auto& op, const Model& model) {
    CHECK_THROWS_WITH(VariationalInequality(op, model), contains(cause));
  };
  const auto f = by_values(rotation, Vector2d(1, 1));
  const Affine affine{rotation};
  refuses("Model::lower is for 3 variables, but F is for 2", affine, {.lower = VectorXd::Zero(3)});
  refuses("Model::A is for 3 variables, but Model::lower is for 2", f,
          {.A = MatrixXd::Ones(1, 3), .lower = Vector2d(0, 0)});
  refuses("neither F nor the model tells the number of variables", f, {});
  refuses("has no objective", affine, {.maximise = true});
  refuses("the cost", affine, {.cost = Vector2d(nan, 0)});
  refuses("variable 1 has the bounds", affine, {.lower = Vector2d(0, nan)});
  refuses("the output of F", by_values(MatrixXd::Ones(3, 2), VectorXd::Ones(3)), orthant);
  refuses("the Jacobian of F is 3 by 3",
          with_jacobian(f, [](const VectorXd& /*x*/) { return MatrixXd(MatrixXd::Ones(3, 3)); }), orthant);
  refuses("the pattern of the Jacobian is 3 by 3", with_jacobian_pattern(f, MatrixXd::Ones(3, 3)), orthant);

  VariationalInequality problem(Affine{MatrixXd::Identity(2, 2), Vector2d(-1, 1)}, orthant);
  CHECK_THROWS_WITH(problem.set_operator(Affine{MatrixXd::Identity(3, 3)}), contains("F has size 3"));
  CHECK((solve(problem).x - Vector2d(1, 0)).norm() < 1e-9);
}

}  // namespace
}  // namespace minty::test::inequality_endings
