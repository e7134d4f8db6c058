// Zhang, Zhuang and Zhang, on the inexact proximal point method with Halpern's iteration.
#include <minty/minty.hpp>

#include "support/catch.hpp"
#include "support/problems.hpp"

using namespace minty;
using namespace minty::test;

namespace {

/// The resolvent of a matrix, wrong by as much as it is allowed, between `least` and `most`.
auto sloppy(const MatrixXd& m, double least = 0, double most = 1) {
  return make_resolvent<Traits{.inexact = true}>(
      [=](const VectorXd& y, double step, VectorXd& out, double tolerance) {
        const double error = std::clamp(tolerance, least, most);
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
  // At k + 1 = 10. β is ζ(1 + δ) − 1, and `rest` is Θ/(4κ) without its terms in β and in 10^(−2−δ).
  const auto check = [](double delta, double zeta, double rest) {
    const double beta = zeta - 1;
    const double theta = 8 * (beta + 3) * (beta / 50 + std::pow(10, -2 - delta) + rest);
    CHECK(inexact_halpern_bound(10, 3, delta) == Approx(0.6 + std::sqrt(theta)).epsilon(1e-9));
  };
  const double root = std::sqrt(0.1);
  check(0.5, 2.612375348685, root / 2 + 4 * root / 3);
  check(1, std::pow(std::numbers::pi, 2) / 6, 0.01 + std::numbers::ln10 / 50 + 0.2);
  check(1.5, 1.341487257251, 0.04 + root / 100 + 0.4 * root);
  check(2, 1.202056903160, 0.02 + 1e-3 + std::numbers::ln10 / 50);
  check(3, std::pow(std::numbers::pi, 4) / 90, 0.03 + 1e-4);
  CHECK_THROWS_WITH(inexact_halpern_bound(1, 3, 3), contains("n is 1"));
}

TEST_CASE(
    "the adaptive criterion follows ε_k and the latest residual, down to a hundredth of the tolerance") {
  const auto check = [](const InnerOptions& inner, double initial, double power) {
    double first = 0;
    double latest = 0;
    const auto observer = [&](const auto& step) {
      const double epsilon = initial * std::pow(step.count() + 1, -power);
      if (step.count() == 1) {
        REQUIRE(step.inner_error() <= epsilon * step.residual());
        REQUIRE(step.inner_error() > epsilon * step.residual() / 10);
        first = step.residual() + step.inner_error();
      } else {
        REQUIRE(step.inner_error() == Approx(std::max(std::min(epsilon * first, latest / 10), 1e-8)));
      }
      latest = step.residual();
    };
    const auto result = solve(inclusion(sloppy(monotone_matrix(5, 2)), 5.0), Restarted{Halpern{}},
                              gaussian(5, 3), {.tolerance = 1e-6, .inner = inner}, observer);
    CHECK(result.status == Status::converged);
  };
  check({}, 1, 4);
  check({.initial = 0.5, .delta = 0.1}, 0.5, 1.1);
}

TEST_CASE("a splitting shares its tolerance between two inexact operators, and certifies their errors") {
  // In one variable, with operators that are zero, the errors pass through undamped.
  const auto zero = [](double most) { return sloppy(MatrixXd::Zero(1, 1), 0, most); };
  const auto check = [&](const auto& make, const MatrixXd& metric) {
    const auto first = [&](double a_most, double b_most) {
      const VectorXd start = VectorXd::Ones(metric.rows());
      return solve(make(zero(a_most), zero(b_most)), ProximalPoint{}, start,
                   {.max_iterations = 1, .inner = {Criterion::absolute, 0.16}});
    };
    const VectorXd exact = first(0, 0).state;
    for (const auto& result : {first(1, 0), first(0, 1), first(1, 1)}) {
      const VectorXd error = result.state - exact;
      CHECK(std::sqrt(error.dot(metric * error)) <= result.inner_error + 1e-14);
    }
    CHECK(first(1, 1).inner_error == Approx(0.01));
  };
  const MatrixXd one = MatrixXd::Ones(1, 1);
  check([](auto a, auto b) { return douglas_rachford(a, b, 2.0); }, one);
  check([](auto a, auto b) { return davis_yin(a, b, prox::SquaredDistance{0.0}, 0.1); }, one);
  check([](auto f, auto g) { return admm(f, Identity(1, 2), g, 3.0); }, one);
  check([](auto f, auto g) { return pdhg(f, Identity(1), g, {.primal_step = 0.1, .dual_step = 4}); },
        MatrixXd{{10, -1}, {-1, 0.25}});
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

  // The first guess has an error of 1, which (B) accepts only for a residual of 1/ε_0 or more.
  for (const double size : {10.0, 25.0, 33.0, 40.0}) {
    const auto first = solve(inclusion(sloppy(MatrixXd::Ones(1, 1)), 1.0), Restarted{Halpern{}},
                             size * VectorXd::Ones(1), {.max_iterations = 1, .inner = {Criterion::relative}});
    CHECK(first.inner_error <= first.residual / 16);
    CHECK((first.inner_iterations == 1) == (size > 34));
  }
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
  const auto from = [&](Index first) {
    return with_steps(inclusion(by_fista(prox::LeastSquares{p.a, p.b}, prox::L1{p.weight})),
                      [=](Index k) { return first + k; });
  };
  CHECK_THROWS_WITH(solve(from(0), Restarted{Halpern{}}), contains("the step 0 at k = 0"));
  const auto splitting = from(1);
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
  const auto problem = [&](const InequalityAlmOptions& options, double edge = 0.6) {
    return inequality_alm(prox::SquaredDistance{VectorXd(Vector2d{3, 2.4})}, constraints,
                          prox::Box{-2.0, Vector2d{edge, 2}}, VectorXd::Zero(2), options);
  };
  for (const InequalityAlmOptions& options : {InequalityAlmOptions{.strong_convexity = 1}, {.diameter = 5}}) {
    const auto result = solve(problem(options), Restarted{Halpern{}}, {.tolerance = 1e-5});
    CHECK(result.status == Status::converged);
    CHECK((result.x - Vector2d{0.6, 0.8}).norm() + (result.dual - Vector2d{1, 0}).norm() < 1e-4);
  }
  CHECK_THROWS_WITH(problem({}), contains("strong_convexity or diameter"));

  // The certificate is √(2c · gap). Inside the set, the gradient g bounds the gap by ‖g‖²/(2μ) or ‖g‖ ·
  // diameter.
  for (const InequalityAlmOptions& options :
       {InequalityAlmOptions{.penalty = 3, .strong_convexity = 0.8}, {.penalty = 3, .diameter = 6}}) {
    const auto first = solve(problem(options, 2), Restarted{Halpern{}},
                             {.max_iterations = 1, .inner = {Criterion::absolute}});
    const double multiplier = 3 * (first.x.squaredNorm() - 1);
    CHECK(first.dual[0] == Approx(multiplier));
    const double g = ((1 + 2 * multiplier) * first.x - Vector2d{3, 2.4}).norm();
    CHECK(first.inner_error == Approx(std::sqrt(6 * (options.strong_convexity > 0 ? g * g / 1.6 : 6 * g))));
  }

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
