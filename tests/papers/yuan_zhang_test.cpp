// Yuan and Zhang, on symplectic proximal point algorithms.
#include <functional>
#include <minty/minty.hpp>

#include "support/catch.hpp"
#include "support/problems.hpp"

using namespace minty;
using namespace minty::test;

namespace {

using Schedule = std::function<SymplecticWeights(Index)>;

/// Follows the outer recurrence of (47), (50) and (57), whose inner step is `image`.
void check_iterates(const auto& splitting, const VectorXd& start, const auto& image) {
  const double r = 3;
  const double c = 0.8;
  VectorXd x = start;
  VectorXd z = start;
  for (const auto& step : iterate(splitting, Symplectic{.r = r, .c = c}, start)) {
    const auto k = static_cast<double>(step.count() - 1);
    const VectorXd query = (r * z + k * x) / (k + r);
    x = image(query);
    z += c / r * (x - query);
    REQUIRE((step.state() - x).norm() < 1e-12);
    if (step.count() == 30) break;
  }
}

}  // namespace

TEST_CASE("Algorithm 1 keeps Theorem 6 under each schedule") {
  const auto seed = GENERATE(range(0U, 3U));
  const VectorXd weights = (3 * gaussian(12, seed)).array().exp() / 1000;
  const VectorXd start = gaussian(12, seed + 100);
  const prox::L1 f{weights};
  const Schedule own = [](Index k) { return SymplecticWeights{.a = 2, .b = static_cast<double>(k), .c = 3}; };
  for (const Schedule& schedule :
       {Schedule(ConstantStep{0.5}), Schedule(OrderP{3, 0.01}), Schedule(Exponential{1.2}), own}) {
    const ConvexSymplectic policy{schedule, 50.0};
    for (const auto& step : iterate(inclusion(f), Restarted{policy, Every{80}}, start)) {
      REQUIRE(f.value(step.x()) <= policy.objective_bound(step.count()) * start.squaredNorm());
      REQUIRE(step.step_size() <= 50 * (1 + 1e-12));
      if (step.count() == 80) break;
    }
  }
}

TEST_CASE("the schedules have the rates of Examples 3 to 5, never overflow, and are checked") {
  CHECK(ConvexSymplectic{ConstantStep{2}}.objective_bound(10) == Approx(1.0 / 110));
  CHECK(ConvexSymplectic{OrderP{3}}.objective_bound(10) == Approx(1.0 / (2 * 10 * 11 * 12)));
  CHECK(ConvexSymplectic{Exponential{2}}.objective_bound(10) == Approx(1.0 / 2046));
  CHECK(ConvexSymplectic{Exponential{10}}.objective_bound(100'000) > 1e-20);
  CHECK(ConvexSymplectic{OrderP{400}}.objective_bound(1000) > 1e-20);
  CHECK_THROWS_WITH(ConvexSymplectic{Exponential{1}}.validate(), contains("rate is 1"));
  CHECK_THROWS_WITH(ConvexSymplectic{OrderP{1}}.validate(), contains("p is 1"));
  CHECK_NOTHROW(ConvexSymplectic{OrderP{2}}.validate());
  const auto greedy = [](Index k) {
    return SymplecticWeights{.a = 1, .b = static_cast<double>(k * k), .c = 1};
  };
  CHECK_THROWS_WITH(ConvexSymplectic{greedy}.validate(), contains("at k = 2"));
}

TEST_CASE("the steps are those of Examples 3 to 5 up to max_step, and begin again at a restart") {
  const prox::L1 f{VectorXd(VectorXd::Constant(1, 1e-3))};
  const auto check = [&](const Schedule& schedule, const std::vector<double>& steps) {
    const Restarted policy{ConvexSymplectic{schedule, 9.5}, Every{4}};
    for (const auto& step : iterate(inclusion(f), policy, VectorXd::Unit(1, 0))) {
      REQUIRE(step.step_size() == Approx(steps[static_cast<std::size_t>(step.count() - 1) % 4]));
      if (step.count() == 8) break;
    }
  };
  check(ConstantStep{0.5}, {0.5, 0.5, 0.5, 0.5});
  check(OrderP{2}, {2, 8.0 / 3, 3, 3.2});
  check(OrderP{3, 0.5}, {3, 6.75, 9.5, 9.5});
  check(Exponential{2, 3}, {3, 4, 48.0 / 7, 9.5});

  // Past max_step, A_k still grows by all that the conditions allow.
  const ConvexSymplectic capped{OrderP{3, 0.5}, 9.5};
  for (Index k = 0; k < 6; ++k) {
    const SymplecticWeights now = capped.weights_at(k);
    const SymplecticWeights next = capped.weights_at(k + 1);
    CHECK(next.a * next.b - now.a * now.b == Approx(now.a));
  }
}

TEST_CASE("a schedule that breaks any one condition is refused") {
  const auto check = [](double a, double slope, double c, double max_step = 1e8) {
    const Schedule schedule = [=](Index k) {
      return SymplecticWeights{a, slope * static_cast<double>(k), c};
    };
    ConvexSymplectic{schedule, max_step}.validate();
  };
  CHECK_NOTHROW(check(1, 1, 1));
  CHECK_THROWS_WITH(check(0, 1, 1), contains("at k = 0"));
  CHECK_THROWS_WITH(check(1, 1, 0.99), contains("at k = 0"));
  CHECK_THROWS_WITH(check(1, -0.001, 1), contains("at k = 1"));
  CHECK_THROWS_WITH(check(1, 1.01, 1), contains("at k = 1"));
  CHECK_THROWS_WITH(check(1, 1, 1, 0), contains("max_step is 0"));
  CHECK_THROWS_WITH(check(1, 1, 1, 1e101), contains("max_step is 1e+101"));
}

TEST_CASE("ALM with a weight gives the iterates of the corrected Algorithm 2") {
  const MatrixXd a = gaussian(3, 7, 1);
  const VectorXd b = gaussian(3, 2);
  const MatrixXd root = gaussian(3, 5, 3);
  const MatrixXd h = root * root.transpose();
  const OrderP schedule{3, 0.001};
  const VectorXd optimal = -(a * a.transpose()).llt().solve(b);
  const auto dual_value = [&](const VectorXd& y) {
    return -(a.transpose() * y).squaredNorm() / 2 - y.dot(b);
  };
  // The paper's multipliers have the opposite sign.
  VectorXd lambda = VectorXd::Zero(3);
  VectorXd z = lambda;
  for (const auto& step :
       iterate(weighted_alm(prox::SquaredDistance{0.0}, a, b, h), ConvexSymplectic{schedule})) {
    const SymplecticWeights w = schedule(step.count() - 1);
    const double rho = w.c / (w.b + 1);
    const VectorXd query = (z + w.b * lambda) / (w.b + 1);
    const MatrixXd normal = MatrixXd::Identity(7, 7) + rho * a.transpose() * h * a;
    const VectorXd x = normal.llt().solve(a.transpose() * (query + rho * h * b));
    const VectorXd weighed = h * (a * x - b);
    lambda = query - rho * weighed;
    z -= w.a * weighed;
    REQUIRE((step.x() - x).norm() + (step.dual() + lambda).norm() < 1e-11);
    REQUIRE(dual_value(optimal) - dual_value(step.dual()) <=
            ConvexSymplectic{schedule}.objective_bound(step.count()) * optimal.dot(h.llt().solve(optimal)));
    if (step.count() == 25) break;
  }
  CHECK_THROWS_WITH(weighted_alm(prox::SquaredDistance{0.0}, a, b, MatrixXd(-h)),
                    contains("positive definite"));
}

TEST_CASE("Symplectic over the Yosida approximation satisfies (41)") {
  const auto approximation = yosida(Affine{monotone_matrix(5, 4)});
  const MatrixXd matrix =
      MatrixXd::Identity(5, 5) - (MatrixXd::Identity(5, 5) + monotone_matrix(5, 4)).inverse();
  VectorXd x = gaussian(5, 5);
  VectorXd z = x;
  const double distance = x.norm();
  for (const auto& step : iterate(inclusion(approximation, 1.0), Symplectic{}, x)) {
    const double ratio = static_cast<double>(step.count() - 1) / 2;
    const VectorXd field = matrix * step.x();
    REQUIRE((z - (ratio * (step.x() - x) + (1 + ratio) * field + step.x())).norm() < 1e-11);
    REQUIRE(field.squaredNorm() <= bound(Symplectic{}, step.count()) * distance * distance);
    z -= 0.25 * field;
    x = step.x();
    if (step.count() == 40) break;
  }
}

TEST_CASE("the compositions give the iterates of (47), (50) and (57)") {
  const VectorXd p = gaussian(6, 6);
  const prox::SquaredDistance f{p};
  const double rho = 0.4;
  check_iterates(douglas_rachford(f, prox::L1{1.0}, rho), gaussian(6, 7), [&](const VectorXd& y) -> VectorXd {
    const VectorXd u = (y + rho * p) / (1 + rho);
    return y + soft_threshold(2 * u - y, rho) - u;
  });
  // (50) for x − 2y = 0 updates x first, so its x is the second block here.
  check_iterates(admm(prox::L1{1.0}, Identity(6, -2), f, Identity(6), 0.0, rho), gaussian(6, 8),
                 [&](const VectorXd& u) -> VectorXd {
                   const VectorXd x = (p - u) / (1 + rho);
                   const VectorXd y = soft_threshold(x + u / (2 * rho), 1 / (4 * rho));
                   return u + rho * (x - 2 * y);
                 });
  const MatrixXd k = gaussian(4, 6, 9);
  check_iterates(pdhg(f, k, prox::L1{1.0}, {.primal_step = 0.1, .dual_step = 0.2}), gaussian(10, 10),
                 [&](const VectorXd& u) {
                   VectorXd next(10);
                   next.head(6) = (u.head(6) + 0.1 * (p - k.transpose() * u.tail(4))) / 1.1;
                   next.tail(4) =
                       (u.tail(4) + 0.2 * k * (2 * next.head(6) - u.head(6))).cwiseMax(-1).cwiseMin(1);
                   return next;
                 });
}
