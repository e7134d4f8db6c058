// The fast and the symplectic extragradient method, and forward steps under shared constraints.
#include <functional>
#include <minty/minty.hpp>

#include "support/catch.hpp"
#include "support/problems.hpp"

namespace minty::test::extragradient_steps {
namespace {

using Field = std::function<void(const VectorXd&, VectorXd&)>;

/// 0 ∈ N(x) + Mx + q on the box [−1, 1], with half of the solution at the upper bound.
struct Planted {
  MatrixXd m;
  VectorXd x = VectorXd::LinSpaced(10, -0.5, 2.5).cwiseMin(1);
  VectorXd q = -m * x - (x.array() == 1).cast<double>().matrix();
  prox::Box<double, double> box{-1.0, 1.0};

  auto field() const {
    return make_forward(Field([this](const VectorXd& z, VectorXd& out) { out = m * z + q; }));
  }
};

void check_formula(const auto& policy, double r, double c) {
  const Planted p{monotone_matrix(10, 1)};
  const double eta = 0.2;
  VectorXd z = gaussian(10, 2);
  VectorXd u = z;
  VectorXd g = VectorXd::Zero(10);
  for (const auto& step : iterate(extragradient(p.box, p.field(), eta), policy, z, {.check_interval = 1})) {
    const auto k = static_cast<double>(step.count() - 1);
    const VectorXd a = (k * z + r * u) / (k + r);
    const VectorXd w = a - eta * (p.m * (a - eta * k / (k + r) * g) + p.q);
    z = w.cwiseMax(-1).cwiseMin(1);
    g = (w - z) / eta + p.m * z + p.q;
    u -= c / r * eta * g;
    REQUIRE((step.x() - z).norm() < 1e-12);
    REQUIRE(step.residual() == Approx(g.norm()));
    if (step.count() == 40) break;
  }
  const auto unchecked =
      solve(extragradient(p.box, p.field(), eta), policy, gaussian(10, 2), {.max_iterations = 40});
  CHECK((unchecked.x - z).norm() < 1e-12);
}

TEST_CASE("extragradient takes the steps of the fast and of the symplectic method") {
  check_formula(Halpern{}, 1, 0);
  check_formula(Symplectic{}, 2, 0.5);
  check_formula(Symplectic{.r = 4, .c = 1}, 4, 1);
}

void check_bound(const auto& policy, bool backtracks) {
  for (unsigned seed = 0; seed < 10; ++seed) {
    const Planted p{std::pow(10.0, seed % 5) / 100 * monotone_matrix(10, seed)};
    const VectorXd start = gaussian(10, seed + 50);
    auto splitting = extragradient(p.box, p.field(),
                                   backtracks ? std::nullopt : std::optional(1 / Affine{p.m}.lipschitz()));
    for (const auto& step : iterate(std::ref(splitting), policy, start)) {
      const double ratio = splitting.step() * step.residual() / (start - p.x).norm();
      REQUIRE(ratio * ratio <= extragradient_bound(policy, step.count()));
      if (step.count() == 300) break;
    }
  }
}

TEST_CASE("extragradient keeps its bounds, at the step 1/L and by backtracking") {
  const bool backtracks = GENERATE(false, true);
  check_bound(Halpern{}, backtracks);
  check_bound(Symplectic{}, backtracks);
}

TEST_CASE("extragradient refuses parameters for which it has no bound") {
  const Planted p{monotone_matrix(10, 1)};
  const auto splitting = extragradient(p.box, p.field());
  CHECK_THROWS_WITH(solve(splitting, Halpern{2}, p.x), contains("1 with extragradient"));
  CHECK_THROWS_WITH(solve(splitting, Symplectic{.c = 1}, p.x), contains("below r - 1"));
  CHECK_THROWS_WITH(extragradient_bound(Halpern{}, 0), contains("must be >= 1"));
  CHECK_THROWS_WITH(extragradient(p.box, p.field(), -1.0), contains("step is -1"));
}

TEST_CASE("extragradient's default anchors where B rotates, and not where it damps") {
  const auto calls = [](const MatrixXd& m, const auto& method) {
    Index count = 0;
    const VectorXd q = -m * VectorXd::Ones(m.rows());
    const auto field =
        make_forward(Field([&](const VectorXd& z, VectorXd& out) { ++count, out = m * z + q; }));
    const auto result = solve(method(prox::Box{-infinity, infinity}, field), VectorXd::Zero(m.rows()),
                              {.tolerance = 1e-8, .max_iterations = 1'000'000});
    CHECK((result.status == Status::converged && (result.x.array() - 1).abs().maxCoeff() < 1e-5));
    return count;
  };
  const auto ahead = [](const auto&... parts) { return extragradient(parts...); };
  const auto reflected = [](const auto&... parts) { return frb(parts...); };
  const MatrixXd rates = VectorXd::LinSpaced(20, 0.01, 1).asDiagonal();
  MatrixXd turns = MatrixXd::Zero(40, 40);
  turns.topRightCorner(20, 20) = rates;
  turns.bottomLeftCorner(20, 20) = -rates;
  CHECK(10 * calls(turns, ahead) < calls(turns, reflected));
  CHECK(calls(rates, ahead) < calls(rates, reflected));
}

TEST_CASE("forward steps take an inexact resolvent") {
  // Haurie and Krawczyk's river basin: three firms share two limits on pollution.
  const MatrixXd m{{0.04, 0.01, 0.01}, {0.01, 0.12, 0.01}, {0.01, 0.01, 0.04}};
  const VectorXd q{{-2.9, -2.88, -2.85}};
  const MatrixXd rows{{3.25, 1.25, 4.125}, {2.2915, 1.5625, 2.8125}};
  // The first limit binds.
  MatrixXd kkt = MatrixXd::Zero(4, 4);
  kkt << m, rows.row(0).transpose(), rows.row(0), 0;
  const VectorXd x = (kkt.inverse() * VectorXd{{2.9, 2.88, 2.85, 100}}).head(3);
  CHECK((x - VectorXd{{21.145, 16.028, 2.726}}).norm() < 2e-3);

  const auto check = [&](auto splitting) {
    const auto result = solve(splitting, VectorXd::Zero(3));
    CHECK(result.status == Status::converged);
    CHECK((result.x - x).norm() < 1e-5);
    CHECK(result.inner_iterations > 0);
  };
  const prox::Polyhedron limits{rows, -infinity, 100.0};
  const Affine field{m, q};
  check(frb(limits, field));
  check(frb_resolvent(limits, field));
  check(extragradient(limits, field));
  check(inertial_frb(limits, field, {.inertia = 0.1}));

  // It misses by all that it is allowed.
  const auto sloppy = make_resolvent<Traits{.inexact = true}>(
      [&](const VectorXd& y, double step, VectorXd& out, double tolerance) {
        const double error = std::min(tolerance, 1.0);
        const Certificate certificate = limits.resolvent(y, step, out, 0.0);
        out[0] += error;
        return certificate + Certificate{error, 1};
      });
  check(frb(sloppy, field));
  check(extragradient(sloppy, field));
}

}  // namespace
}  // namespace minty::test::extragradient_steps
