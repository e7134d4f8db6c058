// Zhang, Zhuang and Zhang, on the inexact proximal point method with Halpern's iteration.
#include <minty/minty.hpp>

#include "support/catch.hpp"
#include "support/problems.hpp"

using namespace minty;
using namespace minty::test;

namespace {

/// The resolvent of a matrix, wrong by as much as it is allowed, and by no less than `least`.
auto sloppy(const MatrixXd& m, double least = 0) {
  return make_resolvent<Traits{.inexact = true}>(
      [=](const VectorXd& y, double step, VectorXd& out, double tolerance) {
        const double error = std::max(std::min(tolerance, 1.0), least);
        out = (MatrixXd::Identity(m.rows(), m.cols()) + step * m).inverse() * y;
        out += error * out.normalized();
        return Certificate{.error = error, .iterations = 1};
      });
}

/// Each certificate is true and meets its tolerance, and a second call starts where the first ended.
void check_certificates(const auto& op, const VectorXd& x, double step, const VectorXd& exact) {
  VectorXd out(x.size());
  for (const double tolerance : {1e-1, 1e-4, 1e-9}) {
    const Certificate certificate = op.resolvent(x, step, out, tolerance);
    CHECK(certificate.error <= tolerance);
    CHECK((out - exact).norm() <= certificate.error + 1e-13);
  }
  CHECK(op.resolvent(x, step, out, 1e-8).iterations <= 1);
  CHECK(op.resolvent(x, step, out, 0).iterations < 1000);
}

}  // namespace

TEST_CASE("Halpern keeps Theorem 3.1 with the largest errors that (A) allows") {
  const double delta = GENERATE(0.5, 1.0, 1.5, 2.0, 3.0);
  const MatrixXd m = GENERATE(MatrixXd(rotation()), MatrixXd(monotone_matrix(5, 1) / 20));
  const MatrixXd exact = (MatrixXd::Identity(m.rows(), m.cols()) + m).inverse();
  const Options options{.inner = {.criterion = Criterion::absolute, .delta = delta}};
  double worst = 0;
  for (const auto& step :
       iterate(inclusion(sloppy(m), 1.0), Halpern{}, VectorXd::Unit(m.rows(), 0), options)) {
    const VectorXd image = exact * step.query();
    REQUIRE((step.state() - image).norm() == Approx(std::pow(step.count() + 1, -1 - delta)).epsilon(1e-4));
    if (step.count() > 1)
      worst = std::max(worst, (step.query() - image).norm() / inexact_halpern_bound(step.count(), 1, delta));
    if (step.count() == 150) break;
  }
  CHECK(worst <= 1);
}

TEST_CASE("the bound of Theorem 3.1 is the printed formula") {
  const double beta = std::pow(std::numbers::pi, 4) / 90 - 1;
  const double kappa = 2 * (beta + 3);
  const double theta = 8 * kappa * (0.5 + 1 + beta) / 100 + 4 * kappa / 1e5 + 4 * kappa / 1e4;
  CHECK(inexact_halpern_bound(10, 3, 3) == Approx(0.6 + std::sqrt(theta)).epsilon(1e-9));
}

TEST_CASE(
    "(B) holds at every evaluation; certified errors never pass for a broken operator, or for convergence") {
  const MatrixXd m = monotone_matrix(5, 2);
  const VectorXd start = gaussian(5, 3);
  const Options relative{.tolerance = 1e-6,
                         .inner = {.criterion = Criterion::relative, .initial = 0.5, .delta = 0.1}};
  const auto result =
      solve(inclusion(sloppy(m), 5.0), Restarted{Halpern{}}, start, relative, [](const auto& step) {
        REQUIRE(step.inner_error() <= 0.5 * std::pow(step.count() + 1, -1.1) * step.residual());
      });
  CHECK(result.status == Status::converged);
  CHECK(result.distance_lower_bound <= start.norm());

  const auto floored =
      solve(inclusion(sloppy(m, 1e-3), 5.0), Restarted{Halpern{}}, start, {.tolerance = 1e-6});
  CHECK(floored.status == Status::stalled);
  CHECK(floored.inner_misses > 0);
}

TEST_CASE("the inner solvers give true certificates") {
  const auto seed = GENERATE(range(0U, 3U));
  const PlantedLasso p(12, 7, seed);
  // A minimiser is its own prox; a tilt of the loss moves the centre away from it.
  const double step = 2;
  const VectorXd shift = gaussian(12, seed + 100);
  const VectorXd centre = p.x - step * (p.a.transpose() * shift);
  check_certificates(by_fista(prox::LeastSquares{p.a, p.b + shift}, prox::L1{p.weight}), centre, step, p.x);
  check_certificates(by_dual_gradient(p.a, p.b + shift, prox::L1{p.weight}), centre, step, p.x);
  const MatrixXd gram = p.a.transpose() * p.a;
  check_certificates(by_conjugate_gradients(gram, p.subgradient), p.x + step * (gram * p.x + p.subgradient),
                     step, p.x);
}

TEST_CASE("a schedule of steps drives an inexact resolvent, whose work is counted") {
  const PlantedLasso p(12, 7, 4);
  const auto splitting = with_steps(inclusion(by_fista(prox::LeastSquares{p.a, p.b}, prox::L1{p.weight})),
                                    [](Index k) { return k + 1; });
  const auto result = solve(splitting, Restarted{Halpern{}}, {}, [](const auto& step) {
    REQUIRE(step.step_size() == static_cast<double>(step.count()));
  });
  CHECK(result.status == Status::converged);
  CHECK((result.x - p.x).norm() < 1e-7);
  CHECK(result.inner_iterations > result.iterations);
}

TEST_CASE("ALM and ADMM fall back on an inner solver") {
  const MatrixXd a = gaussian(8, 14, 5);
  const VectorXd sparse = 2 * VectorXd::Unit(14, 3);
  const auto pursuit = solve(alm(prox::L1{1.0}, a, a * sparse));
  CHECK(pursuit.status == Status::converged);
  CHECK((pursuit.x - sparse).norm() < 1e-6);
  CHECK(pursuit.inner_iterations > 0);

  // The two-pixel image (0, 1) under total variation.
  const auto smoothed =
      solve(admm(prox::SquaredDistance{VectorXd::Unit(2, 1)}, Gradient2d(2, 1), prox::L1{0.2}));
  CHECK(smoothed.status == Status::converged);
  CHECK((smoothed.x - Vector2d{0.2, 0.8}).norm() < 1e-6);
}

TEST_CASE("inexact ALM meets inequality constraints over a set, and its averaged point keeps (4.64)") {
  // The point of the unit disc, with x₁ ≤ 0.6, that is nearest to (3, 2.4), is (0.6, 0.8). The multiplier
  // is 1.
  const Inequalities constraints{
      2, [](const VectorXd& x, VectorXd& out) { out << x.squaredNorm() - 1, x.sum() - 5; },
      [](const VectorXd& x, const VectorXd& w, VectorXd& out) { out = (2 * w[0] * x).array() + w[1]; }};
  const auto problem = [&](const InequalityAlmOptions& options) {
    return inequality_alm(prox::SquaredDistance{VectorXd(Vector2d{3, 2.4})}, constraints,
                          prox::Box{-2.0, Vector2d{0.6, 2}}, VectorXd::Zero(2), options);
  };
  for (const InequalityAlmOptions& options : {InequalityAlmOptions{.strong_convexity = 1}, {.diameter = 5}}) {
    const auto result = solve(problem(options), Restarted{Halpern{}}, {.tolerance = 1e-5});
    CHECK(result.status == Status::converged);
    CHECK((result.x - Vector2d{0.6, 0.8}).norm() + (result.dual - Vector2d{1, 0}).norm() < 1e-4);
  }
  CHECK_THROWS_WITH(problem({}), contains("strong_convexity or diameter"));

  AveragedPoint average;
  VectorXd sum = VectorXd::Zero(2);
  double largest = 0;
  for (const auto& step : iterate(problem({.penalty = 0.5, .strong_convexity = 1}), Halpern{},
                                  {.inner = {Criterion::absolute}})) {
    average(step);
    sum += step.x();
    largest = std::max(largest, step.state().norm());
    const auto k = static_cast<double>(step.count());
    REQUIRE((average.point() - sum / k).norm() < 1e-12);
    REQUIRE(average.point().squaredNorm() - 1 <= largest * (3 + 2 * std::log(k)) / (0.5 * k));
    if (step.count() == 60) break;
  }
}
