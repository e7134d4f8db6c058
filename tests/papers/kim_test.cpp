// Kim, "Accelerated proximal point method for maximally monotone operators".
#include <minty/minty.hpp>

#include "support/catch.hpp"
#include "support/problems.hpp"

using namespace minty;
using namespace minty::test;

namespace {

/// The largest r_n²/(bound · R²) over the first evaluations.
double worst_ratio(const auto& splitting, const auto& policy, const VectorXd& start, double distance,
                   Index count = 60) {
  double worst = 0;
  for (const auto& step : iterate(splitting, policy, start)) {
    worst = std::max(worst, std::pow(step.residual() / distance, 2) / bound(policy, step.count()));
    if (step.count() == count) break;
  }
  return worst;
}

}  // namespace

TEST_CASE("the proximal point method attains its bound on (29)") {
  const int n = GENERATE(2, 3, 10, 100);
  const auto result = solve(inclusion(Affine{MatrixXd(rotation(n))}, 1.0), ProximalPoint{},
                            VectorXd::Unit(2, 0), {.max_iterations = n});
  CHECK(result.residual * result.residual == Approx(bound(ProximalPoint{}, n)).epsilon(1e-12));
}

TEST_CASE("Halpern attains its bound on |x|, and so does Kim") {
  // While the prox moves by its whole step, y_k = 1 − γk·step/2.
  const int n = GENERATE(1, 2, 10);
  for (const double gamma : {0.5, 1.0, 2.0}) {
    const auto residual = [&](double step) {
      return solve(inclusion(prox::L1{1.0}, step), Halpern{gamma}, VectorXd::Unit(1, 0),
                   {.max_iterations = n})
          .residual;
    };
    const double most = std::sqrt(bound(Halpern{gamma}, n));
    CHECK(residual(most) == Approx(most).epsilon(1e-12));
    CHECK(residual(1.01 * most) <= most * (1 + 1e-12));
  }
  CHECK(bound(Kim{}, n) == Approx(1.0 / (n * n)));
}

TEST_CASE("Theorem 4.1 and the other bounds hold on random monotone operators") {
  const auto seed = GENERATE(range(0U, 8U));
  const auto splitting =
      inclusion(Affine{monotone_matrix(6, seed)}, std::pow(3.0, -static_cast<double>(seed % 4)));
  const VectorXd start = gaussian(6, seed + 100);
  CHECK(worst_ratio(splitting, Kim{}, start, start.norm()) <= 1);
  CHECK(worst_ratio(splitting, ProximalPoint{}, start, start.norm()) <= 1);
  CHECK(worst_ratio(splitting, Symplectic{.r = 3, .c = 0.9}, start, start.norm()) <= 1);
}

TEST_CASE("the h-coefficients (25) give Kim's method, and begin again at the horizon") {
  const auto splitting = inclusion(Affine{monotone_matrix(6, 1)}, 0.1);
  const VectorXd start = gaussian(6, 2);
  const auto general =
      solve(splitting, GeneralProximalPoint{kim_coefficients, 25}, start, {.max_iterations = 60});
  const auto kim = solve(splitting, Restarted{Kim{}, Every{25}}, start, {.max_iterations = 60});
  CHECK((general.x - kim.x).norm() < 1e-12);
}

TEST_CASE("Güler's methods keep (15) and (16), and the first diverges on the rotation") {
  const auto seed = GENERATE(range(0U, 4U));
  const VectorXd weights = (2 * gaussian(10, seed)).array().exp() / 100;
  const VectorXd start = gaussian(10, seed + 100);
  const prox::L1 f{weights};
  const auto check = [&](auto policy) {
    for (const auto& step : iterate(inclusion(f, 0.3), Restarted{policy, Every{100}}, start)) {
      REQUIRE(f.value(step.x()) <= policy.objective_bound(step.count(), 0.3) * start.squaredNorm());
      if (step.count() == 100) break;
    }
  };
  check(GulerFirst{});
  check(GulerSecond{});
  CHECK(GulerFirst::objective_bound(99, 1) == Approx(2e-4).epsilon(0.05));
  CHECK(GulerSecond::objective_bound(99, 1) == Approx(1e-4).epsilon(0.05));

  const auto rotating = assume_convex(inclusion(Affine{MatrixXd(rotation())}, 1.0));
  const auto result = solve(rotating, GulerFirst{}, VectorXd::Unit(2, 0), {.max_iterations = 100});
  CHECK(result.status == Status::iteration_limit);
  CHECK(result.residual * result.residual == Approx(1.2e12).epsilon(0.05));
}

TEST_CASE("Güler's queries follow his recurrences, which begin again at a restart") {
  const prox::L1 f{VectorXd(VectorXd::LinSpaced(4, 0.1, 1))};
  const VectorXd start = 3 * gaussian(4, 1);
  const auto check = [&](auto policy, double second) {
    VectorXd x = start;
    VectorXd y = start;
    double t = 1;
    for (const auto& step : iterate(inclusion(f, 0.3), Restarted{policy, Every{6}}, start)) {
      REQUIRE((step.query() - y).norm() < 1e-13);
      REQUIRE(policy.objective_bound(step.epoch_count(), 0.3) ==
              Approx(1 / ((2 + 2 * second) * 0.3 * t * t)));
      const double next_t = 0.5 + std::sqrt(0.25 + t * t);
      y = step.x() + ((t - 1) * (step.x() - x) + second * t * (step.x() - y)) / next_t;
      x = step.x();
      t = next_t;
      if (step.count() % 6 == 0) y = x, t = 1;
      if (step.count() == 12) break;
    }
  };
  check(GulerFirst{}, 0);
  check(GulerSecond{}, 1);
}

TEST_CASE("the saddle-point method finds the saddle of (u − 1)(v + 2)") {
  const auto splitting = saddle_point(
      [](const VectorXd& u0, const VectorXd& v0, double step, VectorXd& u, VectorXd& v) {
        u[0] = 1 + (u0[0] - 1 - step * (v0[0] + 2)) / (1 + step * step);
        v[0] = v0[0] + step * (u[0] - 1);
      },
      1, 1, 0.2);
  const auto result = solve(splitting, {.tolerance = 1e-11});
  CHECK(result.x[0] == Approx(1));
  CHECK(result.dual[0] == Approx(-2));
  CHECK(worst_ratio(splitting, Kim{}, splitting.initial_state(), std::sqrt(5.0)) <= 1);
}

TEST_CASE("the preconditioned method keeps the bound in its own norm") {
  const auto seed = GENERATE(range(0U, 3U));
  const MatrixXd root = gaussian(6, 9, seed + 50);
  const MatrixXd metric = root * root.transpose();
  const VectorXd start = gaussian(6, seed + 100);
  const auto splitting = preconditioned(Affine{monotone_matrix(6, seed)}, metric, 0.5);
  CHECK(worst_ratio(splitting, Kim{}, start, std::sqrt(start.dot(metric * start))) <= 1);
  const VectorXd image = solve(splitting, Kim{}, start, {.max_iterations = 1}).x;
  CHECK((metric * (image - start) + 0.5 * (monotone_matrix(6, seed) * image)).norm() < 1e-12);

  const auto thresholded =
      solve(preconditioned(prox::L1{1.0}, Vector2d{2, 4}), Kim{}, Vector2d{3, 3}, {.max_iterations = 1});
  CHECK(thresholded.x == Vector2d{2.5, 2.75});
  CHECK(thresholded.residual == Approx(std::sqrt(2 * 0.25 + 4 * 0.0625)));
}

TEST_CASE("the proximal method of multipliers solves basis pursuit and a projection") {
  const MatrixXd a = gaussian(8, 14, 3);
  const VectorXd sparse = 2 * VectorXd::Unit(14, 3);
  const auto pursuit = solve(proximal_multipliers(prox::L1{1.0}, a, a * sparse));
  CHECK(pursuit.status == Status::converged);
  CHECK((pursuit.x - sparse).norm() < 1e-6);
  CHECK((a.transpose() * pursuit.dual).cwiseAbs().maxCoeff() == Approx(1));

  const VectorXd multipliers = gaussian(8, 4);
  const auto projection =
      proximal_multipliers(prox::SquaredDistance{sparse + a.transpose() * multipliers}, a, a * sparse, 0.1);
  CHECK(worst_ratio(projection, Kim{}, projection.initial_state(),
                    projection.state_from(sparse, multipliers).norm()) <= 1);
  CHECK((solve(projection).dual - multipliers).norm() < 1e-6);

  // One step is the resolvent of the saddle operator.
  const VectorXd start = gaussian(22, 5);
  const auto first = solve(projection, start, {.max_iterations = 1});
  CHECK((start.head(14) - first.x - 0.1 * (first.x - sparse + a.transpose() * (first.dual - multipliers)))
            .norm() < 1e-12);
  CHECK((start.tail(8) - first.dual + 0.1 * (a * (first.x - sparse))).norm() < 1e-12);
  CHECK(first.residual == Approx((first.state - start).norm()));

  // With no step given, the penalty is wλ, and u counts w times in the norm.
  auto tuned = proximal_multipliers(prox::SquaredDistance{sparse}, a, a * sparse);
  const auto weighed = solve(tuned, start, {.max_iterations = 1});
  const VectorXd move = weighed.state - start;
  const double w = move.tail(8).norm() / (a * (weighed.x - sparse)).norm() / tuned.step();
  CHECK(weighed.residual == Approx(std::hypot(w * move.head(14).norm(), move.tail(8).norm())));
}

TEST_CASE("the forward method keeps the bound, and too long a step is found out") {
  const MatrixXd a = gaussian(9, 5, 5);
  const VectorXd x = gaussian(5, 6);
  const prox::LeastSquares loss{a, a * x};
  CHECK(worst_ratio(forward_method(loss), Kim{}, VectorXd::Zero(5), x.norm()) <= 1);
  CHECK((solve(forward_method(loss)).x - x).norm() < 1e-6);
  const VectorXd first = solve(forward_method(loss), {.max_iterations = 1}).x;
  CHECK((loss.lipschitz() * first - a.transpose() * (a * x)).norm() < 1e-12);
  CHECK(solve(forward_method(loss, 2.5 / loss.lipschitz())).status == Status::not_monotone);
  CHECK_THROWS_WITH(forward_method(Affine{monotone_matrix(3, 1)}), contains("a step is needed"));
}

TEST_CASE("Kim over ADMM gives the iterates of his accelerated ADMM") {
  // min ½‖x − p‖² + ‖z‖₁ subject to 2x − z = c.
  const VectorXd p = gaussian(5, 7);
  const VectorXd c = gaussian(5, 8);
  const double rho = 0.3;
  const auto x_step = [&](const VectorXd& nu, const VectorXd& z) {
    return VectorXd((p - 2 * nu + 2 * rho * (z + c)) / (1 + 4 * rho));
  };
  std::vector<VectorXd> x{VectorXd::Zero(5), x_step(VectorXd::Zero(5), VectorXd::Zero(5))};
  std::vector<VectorXd> nu{VectorXd::Zero(5)};
  std::vector<VectorXd> eta;
  const auto splitting =
      admm(prox::SquaredDistance{p}, Identity(5, 2), prox::L1{1.0}, Identity(5, -1), c, rho);
  for (const auto& step : iterate(splitting, Kim{}, splitting.state_from(x[1], nu[0]))) {
    const std::size_t i = eta.size();
    eta.push_back(nu[i]);
    if (i >= 2) {
      eta[i] += static_cast<double>(i - 1) / static_cast<double>(i + 1) *
                (eta[i - 2] + nu[i] - 2 * nu[i - 1] + 2 * rho * (x[i + 1] - 2 * x[i] + x[i - 1]));
    }
    const VectorXd z = soft_threshold(2 * x[i + 1] - c + eta[i] / rho, 1 / rho);
    nu.emplace_back(eta[i] + rho * (2 * x[i + 1] - z - c));
    x.push_back(x_step(nu.back(), z));
    REQUIRE((step.z() - z).norm() + (step.x() - x.back()).norm() + (step.dual() - nu.back()).norm() < 1e-12);
    if (step.count() == 30) break;
  }
}
