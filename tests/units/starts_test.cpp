// Starts that are far from the solution, or where the operator is steep.
#include "planted.hpp"

using namespace minty;
using namespace minty::test;

namespace {

using Field = std::function<void(const VectorXd&, VectorXd&)>;

Field entrywise(double (*f)(double)) {
  return [f](const VectorXd& x, VectorXd& out) { out = x.unaryExpr(f); };
}

/// By the splittings with a line search, within `box`, with and without a tolerance.
void check_steep(const char* name, const Field& field, const VectorXd& start, const VectorXd& right,
                 const prox::Box<double, double>& box = {0.0, infinity}) {
  const auto forward = make_forward(field);
  for (const std::optional<double> tolerance : {std::optional<double>(), std::optional(1e-10)}) {
    CAPTURE(name, start[0], tolerance.has_value());
    const auto check = [&](const auto& result) {
      CHECK(result.status == Status::converged);
      CHECK(error_of(result.x, right, 1) < 1e-6);
    };
    check(solve(frb(box, forward), start, {.tolerance = tolerance}));
    check(solve(frb_resolvent(box, forward), start, {.tolerance = tolerance}));
    check(solve(tseng(box, forward), start, {.tolerance = tolerance}));
    check(solve(extragradient(box, forward), start, {.tolerance = tolerance}));
  }
}

/// From states of these sizes.
void check_far(const char* name, const auto& splitting, const VectorXd& right,
               std::initializer_list<double> distances = {1e9, 1e18, 1e100}) {
  for (const double distance : distances) {
    CAPTURE(name, distance);
    const VectorXd start = distance * gaussian(splitting.initial_state().size(), 5);
    const auto result = solve(splitting, start);
    CHECK(result.status == Status::converged);
    CHECK(error_of(result.x, right, 1) < 1e-5);
  }
}

}  // namespace

TEST_CASE("a line search recovers from a start where the operator is steep") {
  const auto one = [](double value) -> VectorXd { return VectorXd::Constant(1, value); };
  const Field exponential = entrywise([](double x) { return std::exp(x) - 2; });
  const Field quartic = entrywise([](double x) { return x * x * x * x - 1; });
  const Field diode = entrywise([](double v) { return 1e-12 * std::expm1(v / 0.02585) + (v - 5) / 1e3; });
  for (const double start : {1e5, 1e75}) check_steep("x^4 = 1", quartic, one(start), one(1));
  for (const double start : {5.0, 18.0}) check_steep("a diode", diode, one(start), one(0.574147));
  for (const double start : {50.0, 690.0}) {
    check_steep("exp(x) = 2", exponential, one(start), one(std::log(2.0)));
    check_steep("the box ends the slope at once", exponential, one(start), one(std::log(2.0)), {0.1, 2.0});
    check_steep("at a bound", exponential, one(start), one(1), {1.0, 2.0});
    check_steep("sinh(x) = 0", entrywise([](double x) { return std::sinh(x); }),
                VectorXd{{start, -start / 2}}, VectorXd::Zero(2));
    check_steep("not finite at zero",
                entrywise([](double x) { return std::exp(x) - std::exp(1.0) + std::log(x); }), one(start),
                one(1), {1e-3, infinity});
    const Field turning = [](const VectorXd& x, VectorXd& out) {
      out << std::sinh(x[0] - 1) + 3 * (x[1] - 2), std::sinh(x[1] - 2) - 3 * (x[0] - 1);
    };
    check_steep("with a rotation", turning, VectorXd{{start, -start}}, VectorXd{{1, 2}},
                {-infinity, infinity});
  }
  check_steep("steep at zero", entrywise([](double x) { return 1 - std::exp(300 - x); }), one(0), one(300));
}

TEST_CASE("backtracking recovers from a start where the gradient is steep") {
  const auto gradient = make_forward(entrywise([](double x) { return std::exp(x) - 2; }));
  for (const std::optional<double> tolerance : {std::optional<double>(), std::optional(1e-10)}) {
    for (const double start : {50.0, 690.0}) {
      CAPTURE(start, tolerance.has_value());
      const auto result =
          solve(fista(gradient, prox::Box{0.1, 2.0}), VectorXd{{start, 1.5}}, {.tolerance = tolerance});
      CHECK(result.status == Status::converged);
      CHECK(error_of(result.x, VectorXd::Constant(2, std::log(2.0)), 1) < 1e-6);
    }
  }
}

TEST_CASE("a point that has shrunk from a far start is not taken for zero") {
  const Bounded p({}, Twist::none, 1);
  check_far("douglas_rachford", douglas_rachford(p.loss(), p.rest()), p.x);
  check_far("admm", admm(p.loss(), Identity(unknowns), p.rest()), p.x);
  check_far("pdhg", pdhg(p.rest(), p.a, prox::SquaredDistance{p.b}), p.x);
  check_far("forward_backward", forward_backward(p.rest(), p.loss()), p.x);
  check_far("frb", frb(p.rest(), p.loss()), p.x);
  check_far("extragradient", extragradient(p.rest(), p.loss()), p.x);
  check_far("tseng", tseng(p.rest(), p.loss()), p.x);
  const Unconstrained free({}, Twist::none, 1);
  check_far("inclusion", inclusion(free.loss()), free.x);
  check_far("at a given step", inclusion(free.loss(), 0.1), free.x);
  const Constrained c({}, Twist::none, 1);
  check_far("alm", alm(c.distance(), c.a, c.b), c.x);
  check_far("inexact alm", alm(c.norm(), c.a, c.b), c.x);

  const auto single = solve(inclusion(prox::SquaredDistance{Eigen::VectorXf::Ones(1)}, 0.01), ProximalPoint{},
                            Eigen::VectorXf::Constant(1, 1e9F));
  CHECK((single.status == Status::converged && std::abs(single.x[0] - 1) < 1e-3));
}

TEST_CASE("a point is not passed because its moves are lost in its rounding") {
  for (const Twist twist : {Twist::none, Twist::zero_solution}) {
    const Constrained p({}, twist, 1);
    check_far("douglas_rachford", douglas_rachford(prox::AffineSet{p.a, p.b}, p.norm(), 1.0), p.x,
              {1e18, 1e100});
    check_far("pdhg", pdhg(p.norm(), p.a, prox::Point{p.b}), p.x, {1e18, 1e100});
  }
}

TEST_CASE("the search for a step is not misled by the rounding of an operator's data") {
  for (unsigned seed = 0; seed < 100; ++seed) {
    const VectorXd centre = gaussian(1 + seed % 6, seed);
    auto splitting = douglas_rachford(prox::L2{0.5}, translated(prox::L1{}, centre));
    const auto result = solve(splitting, gaussian(centre.size(), seed + 100), {.max_iterations = 5000});
    CAPTURE(seed);
    CHECK((result.status == Status::converged && error_of(result.x, centre, 1) < 1e-6));
  }
}

TEST_CASE("a huge solution stays where it is, though zero is one too") {
  const VectorXd start = VectorXd::Constant(2, 1e20);
  const auto result = solve(inclusion(Affine{MatrixXd{{1, -1}, {-1, 1}}}, 1.0), start);
  CHECK((result.status == Status::converged && error_of(result.x, start, 1) < 1e-12));
}

TEST_CASE("a solution at zero is returned as zero, and one that is only rounding converges") {
  Unconstrained p({}, Twist::zero_solution, 1);
  for (const double distance : {1e-100, 1.0, 1e100}) {
    const auto result = solve(inclusion(p.loss()), distance * gaussian(unknowns, 2));
    CHECK((result.status == Status::converged && result.x.isZero(0)));
  }
  // Aᵀb is zero but for rounding.
  p.b = gaussian(p.a.rows(), 3);
  p.b -= p.a * p.a.completeOrthogonalDecomposition().solve(p.b);
  for (const double distance : {1.0, 1e9}) {
    const auto result = solve(forward_method(p.loss()), distance * gaussian(unknowns, 2));
    CHECK((result.status == Status::converged && result.x.norm() < 1e-13));
  }
}
