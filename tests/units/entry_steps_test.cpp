// Steps of single entries and groups, where the columns of a matrix are in different units.
#include "planted.hpp"

namespace minty::test::entry_steps {
namespace {

/// The planted lasso, for a variable whose entry i is in the unit 1/units[i].
struct Rescaled {
  PlantedLasso plain{40, 12, 3};
  VectorXd units;
  MatrixXd a = plain.a * units.asDiagonal();

  auto loss() const { return prox::LeastSquares{a, plain.b}; }
  auto norm() const { return prox::L1{VectorXd(plain.weight * units)}; }
  VectorXd gradient(const VectorXd& x) const { return a.transpose() * (a * x - plain.b); }
};

VectorXd spread_over(double digits) {
  return (VectorXd::LinSpaced(12, -0.5, 0.5) * digits * std::log(10.0)).array().exp();
}

void check_digits(const char* name, const auto& make) {
  Index at_one_size = 0;
  for (const double digits : {0.0, 4.0, -4.0}) {
    const Rescaled p{.units = spread_over(digits)};
    auto splitting = make(p);
    const auto result = solve(splitting);
    CAPTURE(name, digits);
    REQUIRE(result.status == Status::converged);
    CHECK(error_of(p.units.cwiseProduct(result.x), p.plain.x, 1) < 1e-6);
    if (digits == 0) at_one_size = result.iterations;
    CHECK(result.iterations <= 3 * at_one_size);
    CHECK(solve(splitting, result.state).iterations <= 11);
  }
}

TEST_CASE("columns over four digits take at most three times the evaluations") {
  using P = Rescaled;
  check_digits("fista", [](const P& p) { return fista(p.loss(), p.norm()); });
  check_digits("forward_backward", [](const P& p) { return forward_backward(p.norm(), p.loss()); });
  check_digits("douglas_rachford", [](const P& p) { return douglas_rachford(p.loss(), p.norm()); });
  check_digits("a sparse quadratic, second", [](const P& p) {
    return douglas_rachford(
        p.norm(), prox::Quadratic{SparseXd((p.a.transpose() * p.a).sparseView()), p.gradient(0 * p.units)});
  });
  check_digits("pdhg", [](const P& p) { return pdhg(p.norm(), p.a, prox::SquaredDistance{p.plain.b}); });
  check_digits("frb", [](const P& p) { return frb(p.norm(), p.loss()); });
  check_digits("frb_resolvent", [](const P& p) { return frb_resolvent(p.norm(), p.loss()); });
  check_digits("extragradient", [](const P& p) {
    return extragradient(p.norm(), Affine{MatrixXd(p.a.transpose() * p.a), p.gradient(0 * p.units)});
  });
}

TEST_CASE("a given step is the same for every entry") {
  const Rescaled p{.units = spread_over(4)};
  const VectorXd y = gaussian(12, 1);
  const double step = 0.4 / p.loss().lipschitz();
  const auto shrink = [&](const VectorXd& v) {
    VectorXd out(12);
    p.norm().resolvent(v, step, out);
    return out;
  };
  const auto first = [](const auto& splitting, const VectorXd& start) {
    return solve(splitting, start, {.max_iterations = 1});
  };
  const VectorXd descended = shrink(y - step * p.gradient(y));
  CHECK(first(fista(p.loss(), p.norm(), step), y).x.isApprox(descended, 1e-14));
  CHECK(first(forward_backward(p.norm(), p.loss(), step), y).x.isApprox(descended, 1e-14));
  CHECK(first(frb(p.norm(), p.loss(), step), y).x.isApprox(descended, 1e-14));
  const VectorXd u = first(douglas_rachford(p.loss(), p.norm(), step), y).x;
  CHECK((u + step * p.gradient(u)).isApprox(y, 1e-14));
  const auto saddle = pdhg(p.norm(), p.a, prox::SquaredDistance{p.plain.b}, {.primal_step = step});
  CHECK(first(saddle, saddle.state_from(y, p.plain.b))
            .x.isApprox(shrink(y - step * p.a.transpose() * p.plain.b), 1e-14));
}

TEST_CASE("with steps of their own, entries still meet a tolerance in the user's units") {
  const Rescaled p{.units = spread_over(4)};
  const auto check = [&](const VectorXd& x) {
    const VectorXd force = p.gradient(x);
    for (Index i = 0; i < 12; ++i) {
      const double weight = p.plain.weight * p.units[i];
      CHECK((std::abs(x[i]) <= 1e-7 ? std::abs(force[i]) - weight
                                    : std::abs(force[i] + std::copysign(weight, x[i]))) <= 1e-7);
    }
  };
  check(solve(fista(p.loss(), p.norm()), {.tolerance = 1e-7}).x);
  check(solve(forward_backward(p.norm(), p.loss()), {.tolerance = 1e-7}).x);
  check(solve(douglas_rachford(p.loss(), p.norm()), {.tolerance = 1e-7}).x);
  check(solve(frb(p.norm(), p.loss()), {.tolerance = 1e-7}).x);
}

TEST_CASE("a column that is tiny, noise or zero leaves its entry at zero") {
  const double unit = GENERATE(1e-4, 1e-8, 1e-13, 1e-17, 1e-200, 0.0);
  Rescaled p{.units = VectorXd::Ones(12)};
  p.a.col(1) *= unit;
  CAPTURE(unit);
  const auto check = [&](auto splitting) {
    const auto result = solve(splitting);
    CHECK(result.status == Status::converged);
    CHECK(error_of(result.x, p.plain.x, 1) < 1e-6);
  };
  check(fista(p.loss(), p.norm()));
  check(forward_backward(p.norm(), p.loss()));
  check(douglas_rachford(p.loss(), p.norm()));
  check(pdhg(p.norm(), p.a, prox::SquaredDistance{p.plain.b}));
}

TEST_CASE("a zero column is not held to the step of a huge one") {
  Rescaled p{.units = VectorXd::Ones(12)};
  p.units[0] = GENERATE(1e3, 1e8, 1e18);
  p.a = p.plain.a * p.units.asDiagonal();
  p.a.col(1).setZero();
  const auto check = [&](auto splitting) {
    const auto result = solve(splitting, VectorXd::Unit(12, 1));
    CHECK(result.status == Status::converged);
    CHECK(error_of(p.units.cwiseProduct(result.x), p.plain.x, 1) < 1e-6);
  };
  check(fista(p.loss(), p.norm()));
  check(forward_backward(p.norm(), p.loss()));
  if (p.units[0] < 1e9) check(douglas_rachford(p.loss(), p.norm()));
}

TEST_CASE("the state of Douglas-Rachford stands for x and its dual under steps of their own") {
  const Rescaled p{.units = spread_over(4)};
  auto splitting = douglas_rachford(p.loss(), p.norm());
  const VectorXd x = p.plain.x.cwiseQuotient(p.units);
  const auto result = solve(splitting, splitting.state_from(x, p.gradient(x)));
  CHECK(result.iterations == 1);
  CHECK(result.dual.isApprox(p.gradient(x), 1e-9));
}

TEST_CASE("an operator derived from a built-in one keeps its own resolvent") {
  struct Pinned : prox::LeastSquares<MatrixXd, VectorXd> {
    static void resolvent(const VectorXd& /*x*/, double /*step*/, VectorXd& out) { out.setOnes(); }
  };
  struct Closed : prox::GroupL2 {
    static void resolvent(const VectorXd& /*x*/, double /*step*/, VectorXd& out) { out.setOnes(); }
  };
  const Rescaled p{.units = spread_over(4)};
  CHECK(solve(douglas_rachford(Pinned{p.loss()}, p.norm()), {.max_iterations = 1}).x.isOnes());
  CHECK(solve(fista(p.loss(), Closed{prox::GroupL2{3}}), {.max_iterations = 1}).x.isOnes());
}

TEST_CASE("a group has one step, and so has a part that is not entrywise") {
  VectorXd units = VectorXd::LinSpaced(12, 1, 1.5);
  units.head(3) *= 100;
  units.tail(3) /= 100;
  const Rescaled p{.units = units};
  const auto g = separable_sum(Part{prox::SparseGroup{prox::L1{0.1}, prox::GroupL2{3, 0.2}}, 6},
                               Part{prox::L2Ball{0.5}, 3}, Part{prox::Nonnegative{}, 3});
  const auto result = solve(fista(p.loss(), g));
  REQUIRE(result.status == Status::converged);
  CHECK(result.iterations < 500);
  VectorXd again(12);
  g.resolvent(VectorXd(result.x - p.gradient(result.x)), 1, again);
  CHECK(error_of(again, result.x, 1) < 1e-4);
}

TEST_CASE("rows in other units have dual steps of their own") {
  const Constrained p({}, Twist::none, 1);
  const VectorXd units = spread_over(8).head(10)(Eigen::seq(0, 9, 2));
  const auto even = solve(pdhg(p.norm(), p.a, prox::Point{p.b}));
  const auto result = solve(
      pdhg(p.norm(), MatrixXd(units.asDiagonal() * p.a), prox::Point{VectorXd(units.cwiseProduct(p.b))}));
  CHECK(result.status == Status::converged);
  CHECK(error_of(result.x, p.x, 1) < 1e-6);
  CHECK(result.iterations <= 3 * even.iterations);
}

}  // namespace
}  // namespace minty::test::entry_steps
