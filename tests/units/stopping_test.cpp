// What `converged` promises, with and without a tolerance, and what retuning may do.
#include "planted.hpp"

using namespace minty;
using namespace minty::test;

namespace {

/// How far −force is from the subdifferential of weight·‖·‖₁ at x.
double off_l1(const VectorXd& x, const VectorXd& force, double weight) {
  return (x.array() == 0)
      .select((force.array().abs() - weight).max(0), force.array() + weight * x.array().sign())
      .matrix()
      .norm();
}

}  // namespace

TEST_CASE("a solution at zero is reached from any distance, and a far start excuses nothing") {
  const MatrixXd m = monotone_matrix(6, 1);
  const VectorXd x = gaussian(6, 2);
  for (const double unit : {1e-9, 1.0, 1e9}) {
    const auto vanishing = solve(inclusion(Affine{m}), unit * x);
    CHECK((vanishing.status == Status::converged && vanishing.x.norm() < 1e-12 * unit));
    const auto far = solve(inclusion(Affine{m, -m * x}), unit * gaussian(6, 3));
    CHECK((far.status == Status::converged && (far.x - x).norm() < 1e-7));
  }
}

TEST_CASE("a singular problem converges, though rounding pushes x along its solutions") {
  const MatrixXd a = gaussian(4, 9, 1);
  const VectorXd b = gaussian(4, 2);
  const prox::Quadratic f{MatrixXd(a.transpose() * a), -a.transpose() * b};
  for (const std::optional<double> step : {std::optional<double>(), std::optional(100.0)}) {
    const auto result = solve(inclusion(f, step));
    CHECK((result.status == Status::converged && (a * result.x - b).norm() < 1e-9));
  }
}

TEST_CASE("a warm start at the solution ends at once, on a splitting that has never run") {
  for (const double unit : {1e-9, 1.0, 1e9}) {
    const Constrained p({.x = unit}, Twist::none, 1);
    const auto cold = solve(douglas_rachford(prox::AffineSet{p.a, p.b}, p.norm()),
                            {.tolerance = 0, .relative_tolerance = 1e-13});
    auto fresh = douglas_rachford(prox::AffineSet{p.a, p.b}, p.norm());
    const auto warm = solve(fresh, fresh.state_from(cold.x, cold.dual));
    CHECK((warm.status == Status::converged && warm.iterations == 1));
    CHECK(error_of(warm.x, p.x, unit) < 1e-9);
  }
}

TEST_CASE("the first step suits the units, also where no restart retunes it") {
  std::vector<Index> counts;
  for (const Units units : {Units{}, {.x = 1e-9}, {.x = 1e9}, {.objective = 1e-9}, {.objective = 1e9}}) {
    const Constrained p(units, Twist::none, 2);
    const auto result = solve(douglas_rachford(prox::AffineSet{p.a, p.b}, p.norm()), ProximalPoint{});
    CHECK((result.status == Status::converged && error_of(result.x, p.x, units.x) < 1e-6));
    counts.push_back(result.iterations);
  }
  CHECK(std::ranges::max(counts) <= 3 * std::ranges::min(counts));
}

TEST_CASE("the graphical lasso solves in any units") {
  const MatrixXd precision{{2, -1, 0}, {-1, 2, 0}, {0, 0, 1}};
  const MatrixXd signs{{1, -1, 0.4}, {-1, 1, 0}, {0.4, 0, 1}};
  for (const double unit : {1e-9, 1.0, 1e9}) {
    const VectorXd covariance = unit * (precision.inverse() - 0.2 * signs).reshaped();
    const auto result =
        solve(douglas_rachford(tilted(prox::NegativeLogDet{}, covariance), prox::L1{0.2 * unit}));
    CHECK((result.status == Status::converged && result.iterations < 500));
    CHECK((unit * result.x - precision.reshaped()).norm() < 1e-6);
  }
}

TEST_CASE("float has the same test, in its own digits") {
  std::vector<Index> counts;
  for (const Units units : {Units{}, {.x = 1e-4}, {.x = 1e4}, {.objective = 1e-4}, {.objective = 1e4}}) {
    const Constrained p(units, Twist::none, 3);
    const auto result =
        solve(pdhg(prox::L1{p.weights.cast<float>()}, p.a.cast<float>(), prox::Point{p.b.cast<float>()}));
    CHECK((result.status == Status::converged && error_of(result.x.cast<double>(), p.x, units.x) < 1e-2));
    counts.push_back(result.iterations);
  }
  CHECK(std::ranges::max(counts) <= 3 * std::ranges::min(counts));
}

TEST_CASE("at a step that minty chose, a tolerance holds for the optimality conditions") {
  const double unit = GENERATE(1e-3, 1.0, 1e3);
  const PlantedLasso p(20, 8, 4);
  const MatrixXd a = unit * p.a;
  const double weight = unit * p.weight;
  const Options options{.tolerance = 1e-6};
  const auto off = [&](const auto& result) {
    REQUIRE(result.status == Status::converged);
    return off_l1(result.x, a.transpose() * (a * result.x - p.b), weight);
  };
  const prox::L1 f{weight};
  const prox::LeastSquares loss{a, p.b};
  CHECK(off(solve(douglas_rachford(f, loss), options)) <= 2e-6);
  CHECK(off(solve(forward_backward(f, loss), options)) <= 1e-6);
  CHECK(off(solve(frb_resolvent(f, loss), options)) <= 1e-6);

  const auto pair = solve(pdhg(f, a, prox::SquaredDistance{p.b}), options);
  CHECK(pair.status == Status::converged);
  CHECK(off_l1(pair.x, a.transpose() * pair.dual, weight) <= 1e-6);
  CHECK((a * pair.x - p.b - pair.dual).norm() <= 1e-6);

  const auto multipliers = solve(alm(prox::SquaredDistance{p.b, 1e-6}, a.transpose(), p.x), options);
  CHECK((multipliers.status == Status::converged && (a.transpose() * multipliers.x - p.x).norm() <= 1e-6));
}

TEST_CASE("steps stay where they are once a run has gone as far as it can") {
  const PlantedLasso p(20, 8, 5);
  auto splitting = pdhg(prox::L1{static_cast<float>(p.weight)}, p.a.cast<float>(),
                        prox::SquaredDistance{p.b.cast<float>()});
  const auto endless = [](const auto& /*step*/) { return Verdict(); };
  const auto first = solve(splitting, {.max_iterations = 1000}, endless);
  REQUIRE(error_of(first.x.cast<double>(), p.x, 1) < 1e-4);
  const double step = splitting.dual_step();
  solve(splitting, first.state, {.max_iterations = 50'000, .check_interval = 5}, endless);
  CHECK(splitting.dual_step() == step);
}

TEST_CASE("a restart never adopts a point that Anderson's safeguard drops") {
  const Constrained p({}, Twist::none, 6);
  const auto splitting = douglas_rachford(prox::AffineSet{p.a, p.b}, p.norm(), 30.0);
  // The residual of a plain step never rises, so neither does that from one restart to the next.
  double at_restart = infinity;
  const auto result =
      solve(splitting, Restarted{Anderson{}, Every{4}}, {.tolerance = 1e-9}, [&](const auto& step) {
        if (step.epoch_count() == 1)
          CHECK(step.residual() <= std::exchange(at_restart, step.residual()) + 1e-13);
      });
  CHECK((result.status == Status::converged && result.restarts > 3 && (result.x - p.x).norm() < 1e-7));
}

TEST_CASE("a row in other units hides no violation") {
  const double unit = GENERATE(1.0, 1e-12, 1e-8, 1e8, 1e9);
  CAPTURE(unit);
  const Options options{.max_iterations = 30'000};
  const prox::SquaredDistance f{VectorXd{{0, 1}}};
  const auto result = solve(pdhg(f, MatrixXd{{unit, 0}, {0, 1}}, prox::Point{VectorXd{{unit, 2}}}), options);
  CHECK((result.status == Status::converged || unit != 1));
  if (result.status == Status::converged) CHECK(error_of(result.x, VectorXd{{1, 2}}, 1) < 1e-5);

  const auto infeasible = pdhg(f, MatrixXd{{unit, 0}, {0, 1}, {0, 1}}, prox::Point{VectorXd{{unit, 2, 3}}});
  CHECK(solve(infeasible, options).status != Status::converged);
}

TEST_CASE("a lasso with one column in other units ends right or undecided") {
  const double unit = GENERATE(1.0, 1e-9, 1e-7, 1e7, 1e9);
  const Index column = GENERATE(0, 1, 2);
  const unsigned seed = GENERATE(0U, 1U, 2U);
  CAPTURE(unit, column, seed);
  const MatrixXd plain = seed == 0 ? MatrixXd::Identity(4, 4) : gaussian(6, 4, seed);
  const VectorXd x{{2, 0, -1, 0}};
  const VectorXd signs{{1, 0.3, -1, -0.5}};
  const VectorXd b = plain * x + plain.transpose().completeOrthogonalDecomposition().solve(signs);
  VectorXd scales = VectorXd::Ones(4);
  scales[column] = unit;
  const MatrixXd a = plain * scales.asDiagonal();
  const prox::LeastSquares loss{a, b};
  const prox::L1 norm{scales};
  const auto check = [&](const char* name, auto splitting) {
    INFO(name);
    const auto cold = solve(splitting, {.max_iterations = 30'000});
    const auto resumed = solve(splitting, cold.state, {.max_iterations = 1000});
    for (const auto& result : {cold, resumed}) {
      // A small column whose weight is zero slows nothing.
      if (unit == 1 || (unit < 1 && column == 1)) CHECK(result.status == Status::converged);
      if (result.status == Status::converged) CHECK(error_of(result.x.cwiseProduct(scales), x, 1) < 1e-5);
    }
  };
  check("douglas_rachford", douglas_rachford(loss, norm));
  check("the other way round", douglas_rachford(norm, loss));
  check("admm", admm(loss, Identity(4), norm));
  check("pdhg", pdhg(norm, a, prox::SquaredDistance{b}));
  check("forward_backward", forward_backward(norm, loss));
}

TEST_CASE("extrapolation carries no slow entry to where the test cannot see it") {
  const double unit = GENERATE(1e-9, 1e-8, 1e-7, 1e-6, 1e-5);
  const VectorXd x{{2, 0, -1, 0}};
  const VectorXd scales{{1, 1, unit, 1}};
  for (unsigned seed = 1; seed <= 10; ++seed) {
    const MatrixXd plain = gaussian(6, 4, seed);
    const VectorXd b =
        plain * x + plain.transpose().completeOrthogonalDecomposition().solve(VectorXd{{1, 0.3, -1, -0.5}});
    const MatrixXd a = plain * scales.asDiagonal();
    const auto result =
        solve(admm(prox::LeastSquares{a, b}, Identity(4), prox::L1{scales}), {.max_iterations = 30'000});
    CAPTURE(unit, seed);
    CHECK((result.status == Status::iteration_limit || error_of(result.x.cwiseProduct(scales), x, 1) < 1e-5));
  }
}

TEST_CASE("a huge entry of x does not excuse one that a long step hides") {
  const double unit = GENERATE(1e7, 1e8, 1e9);
  const VectorXd scales{{1, 1, 1 / unit}};
  const prox::LeastSquares loss{MatrixXd(scales.asDiagonal()), VectorXd{{1.5, 0.25, 1.5}}};
  const auto result = solve(douglas_rachford(loss, prox::L1{VectorXd(scales / 2)}));
  CAPTURE(unit);
  CHECK((result.status == Status::converged || unit > 1e8));
  CHECK(error_of(result.x, VectorXd{{1, 0, unit}}, 1) < 1e-5);
}

TEST_CASE("one huge cost does not excuse the others") {
  const double largest = GENERATE(10.0, 1e8, 1e9, 1e10);
  CAPTURE(largest);
  const prox::Linear cost{VectorXd{{1, 2, largest}}};
  const auto check = [&](const char* name, auto splitting, bool is_retuned) {
    INFO(name);
    const auto result = solve(splitting, {.max_iterations = 30'000});
    if (is_retuned || largest == 10) CHECK(result.status == Status::converged);
    if (result.status == Status::converged) CHECK(error_of(result.x, VectorXd{{1, 0, 0}}, 1) < 1e-5);
  };
  check("douglas_rachford", douglas_rachford(prox::Simplex{}, cost), true);
  check("the other way round", douglas_rachford(cost, prox::Simplex{}), true);
  check("admm", admm(cost, Identity(3), prox::Simplex{}), true);
  check("forward_backward", forward_backward(prox::Simplex{}, cost), false);
}

TEST_CASE("the step is not retuned for the small entries alone") {
  const double largest = GENERATE(3e4, 1e6, 1e9, 1e12);
  CAPTURE(largest);
  const prox::SquaredDistance f{VectorXd{{-1, largest}}};
  const auto check = [&](auto splitting) {
    const auto result = solve(splitting, {.max_iterations = 2000});
    CHECK(result.status == Status::converged);
    CHECK((std::abs(result.x[0]) < 1e-6 && std::abs(result.x[1] / largest - 1) < 1e-6));
  };
  check(douglas_rachford(prox::Nonnegative{}, f));
  check(admm(f, Identity(2), prox::Nonnegative{}));
}

TEST_CASE("entries that vanish along with their multipliers do not keep a run from converging") {
  const MatrixXd a = gaussian(60, 30, 1);
  VectorXd x = gaussian(30, 2).cwiseAbs();
  x.tail(20).setZero();
  const VectorXd b = a * x;
  const auto check = [&](auto splitting) {
    const auto result = solve(splitting);
    CHECK((result.status == Status::converged && result.iterations < 3000));
    CHECK(error_of(result.x, x, 1) < 1e-6);
  };
  check(douglas_rachford(prox::LeastSquares{a, b}, prox::Box{0.0, 9.0}));
  check(pdhg(prox::Box{0.0, 9.0}, a, prox::SquaredDistance{b}));
  check(forward_backward(prox::Zero{}, prox::LeastSquares{a, b}));
}
