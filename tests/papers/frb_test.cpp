// Malitsky and Tam, on the forward-reflected-backward method.
#include <minty/minty.hpp>

#include "support/catch.hpp"
#include "support/problems.hpp"

using namespace minty;
using namespace minty::test;

namespace {

/// The factor by which a step shrinks the state, in the long run.
double contraction(const auto& splitting) {
  const auto norm_after = [&](Index count) {
    return solve(splitting, VectorXd::Unit(2, 0), {.tolerance = 0, .max_iterations = count}).state.norm();
  };
  return std::pow(norm_after(300) / norm_after(200), 0.01);
}

/// 0 ∈ Ax + Mx + q, where A is the normal cone of a box.
struct BoxProblem {
  MatrixXd m = monotone_matrix(5, 1) + MatrixXd(VectorXd::LinSpaced(5, 0, 3).asDiagonal());
  VectorXd q = gaussian(5, 2);
  VectorXd start = gaussian(5, 3);
  prox::Box<double, double> box{-0.5, 0.5};

  auto field() const { return Affine{m, q}; }
  VectorXd b(const VectorXd& x) const { return m * x + q; }
  static VectorXd clip(const VectorXd& x) { return x.cwiseMax(-0.5).cwiseMin(0.5); }
};

struct ByHand {
  VectorXd next;
  VectorXd member;  ///< Of the sum of the operators, at the point that is reported.
};

/// `formula(x_k, x_{k−1})` is one step.
void check_formula(const auto& splitting, const VectorXd& start, const auto& formula) {
  VectorXd x = start;
  VectorXd earlier = start;
  for (const auto& step : iterate(splitting, ProximalPoint{}, start)) {
    const ByHand expected = formula(x, earlier);
    REQUIRE((step.state() - expected.next).norm() < 1e-12);
    REQUIRE(step.residual() == Approx(expected.member.norm()).margin(1e-12));
    earlier = std::exchange(x, expected.next);
    if (step.count() == 30) break;
  }
}

}  // namespace

TEST_CASE("FRB and Tseng contract on the rotation at the rates of Remark 2.8") {
  const Affine turn{MatrixXd(rotation(2))};
  const prox::Box all{-infinity, infinity};
  for (const double step : {0.2, 0.4, 0.49}) {
    CHECK(contraction(frb(all, turn, step)) ==
          Approx(std::sqrt((1 + std::sqrt(1 - 4 * step * step)) / 2)).epsilon(1e-9));
  }
  for (const double step : {0.3, std::sqrt(0.5), 0.95}) {
    CHECK(contraction(tseng(all, turn, step)) ==
          Approx(std::sqrt(1 - step * step + std::pow(step, 4))).epsilon(1e-9));
  }
}

TEST_CASE("a fixed step costs one evaluation of B, and Tseng's two") {
  int calls = 0;
  const auto counted =
      make_forward([&](const VectorXd& x, VectorXd& out) { ++calls, out = rotation() * x; }, 1);
  const auto cost = [&](const auto& splitting) {
    calls = 0;
    solve(splitting, VectorXd::Unit(2, 0), {.max_iterations = 50});
    return calls;
  };
  const prox::Box all{-infinity, infinity};
  CHECK(cost(frb(all, counted)) == 51);
  CHECK(cost(inertial_frb(all, counted, {.inertia = 0.1})) == 51);
  CHECK(cost(tseng(all, counted)) == 100);
}

TEST_CASE("every variant solves a random variational inequality on a box") {
  const auto seed = GENERATE(range(0U, 3U));
  const MatrixXd m = monotone_matrix(5, seed) + 0.3 * MatrixXd::Identity(5, 5);
  const VectorXd outside = gaussian(5, seed + 100);
  const VectorXd x = outside.cwiseMax(-0.5).cwiseMin(0.5);
  const VectorXd q = x - outside - m * x;
  const prox::Box box{-0.5, 0.5};
  const Affine field{m, q};
  const auto check = [&](const auto& splitting) {
    const auto result = solve(splitting, VectorXd::Zero(5));
    CHECK(result.status == Status::converged);
    // The sum is 0.3-strongly monotone, so the residual bounds the error.
    CHECK((result.x - x).norm() <= result.residual / 0.3 + 1e-14);
  };
  check(frb(box, field, LineSearch{}));
  check(tseng(box, field));
  check(inertial_frb(box, field, {.inertia = 0.2, .relaxation = 0.7}));
  check(three_operator_frb(box, Affine{monotone_matrix(5, seed), q}, prox::SquaredDistance{0.0, 0.3}));
  const MatrixXd skew = gaussian(5, 5, seed + 200) - gaussian(5, 5, seed + 200).transpose();
  check(stochastic_frb(box, std::vector{Affine{m + skew, q}, Affine{m - skew, q}}, std::mt19937(seed)));
  const VectorXd metric = VectorXd::LinSpaced(5, 1, 3);
  check(metric_frb(box, field, metric, 0.49 / field.lipschitz()));
}

TEST_CASE("relaxed inertial FRB is stable up to its limits, on matrices") {
  std::mt19937 generator(1);
  std::uniform_real_distribution<double> uniform;
  const auto check = [&](const auto& field, bool cocoercive, const auto& a) {
    InertialFrbOptions options{.relaxation = 0.05 + 0.95 * uniform(generator)};
    options.inertia = uniform(generator) * (2 - options.relaxation) / (2 + options.relaxation);
    options.step = 0.999 * options.step_limit(cocoercive);
    const auto result =
        solve(inertial_frb(a, field, options), VectorXd::Ones(3), {.tolerance = 0, .max_iterations = 300});
    CHECK(result.state.norm() < 2 * std::sqrt(3.0));
  };
  for (unsigned seed = 0; seed < 15; ++seed) {
    const MatrixXd m = monotone_matrix(3, seed) / norm_estimate(monotone_matrix(3, seed));
    const Affine a{monotone_matrix(3, seed + 100) * uniform(generator)};
    check(Affine{m}, false, a);
    check(prox::LeastSquares{m, VectorXd::Zero(3)}, true, a);
  }
  CHECK_THROWS_WITH(inertial_frb(prox::L1{1.0}, Affine{monotone_matrix(3, 1)}, {.inertia = 0.5}),
                    contains("inertia is 0.5"));
}

TEST_CASE("each variant takes the steps of its formula, and its residual is a member of the sum") {
  const BoxProblem p;
  const double step = 0.07;
  const auto resolved = [&](const VectorXd& argument) -> ByHand {
    const VectorXd z = BoxProblem::clip(argument);
    return {z, (argument - z) / step + p.b(z)};
  };
  check_formula(frb(p.box, p.field(), step), p.start, [&](const VectorXd& x, const VectorXd& earlier) {
    return resolved(x - step * p.b(2 * x - earlier));
  });
  check_formula(tseng(p.box, p.field(), step), p.start, [&](const VectorXd& x, const VectorXd& /*earlier*/) {
    ByHand u = resolved(x - step * p.b(x));
    u.next -= step * (p.b(u.next) - p.b(x));
    return u;
  });
  const double alpha = 0.2;
  for (const double beta : {0.7, 1.0}) {
    check_formula(inertial_frb(p.box, p.field(), {.inertia = alpha, .relaxation = beta, .step = step}),
                  p.start, [&](const VectorXd& x, const VectorXd& earlier) {
                    ByHand z =
                        resolved(x - step * p.b(x + (x - earlier) / beta) + alpha / beta * (x - earlier));
                    z.next = (1 - beta) * x + beta * z.next;
                    return z;
                  });
  }
  check_formula(three_operator_frb(p.box, p.field(), prox::SquaredDistance{0.0, 0.3}, step), p.start,
                [&](const VectorXd& x, const VectorXd& earlier) {
                  ByHand z = resolved(x - step * (p.b(2 * x - earlier) + 0.3 * x));
                  z.member += 0.3 * z.next;
                  return z;
                });
  // Here Ax = x + q, whose resolvent depends on the step.
  const VectorXd metric = VectorXd::LinSpaced(5, 1, 3);
  check_formula(metric_frb(Affine{MatrixXd(MatrixXd::Identity(5, 5)), p.q}, p.field(), metric, step), p.start,
                [&](const VectorXd& x, const VectorXd& earlier) -> ByHand {
                  const VectorXd right = metric.cwiseProduct(x) - step * (p.b(2 * x - earlier) + p.q);
                  const VectorXd z = right.array() / (metric.array() + step);
                  return {z, z + p.q + p.b(z)};
                });
}

TEST_CASE("stochastic FRB reflects by one term a step, and draws each as often") {
  const BoxProblem p;
  const MatrixXd skew = gaussian(5, 5, 4) - gaussian(5, 5, 4).transpose();
  const std::vector<MatrixXd> terms{p.m + skew, p.m, p.m - skew};
  const std::vector fields{Affine{terms[0], p.q}, Affine{terms[1], p.q}, Affine{terms[2], p.q}};
  const double step = 1e-3;
  const auto splitting = stochastic_frb(prox::Box{-infinity, infinity}, fields, std::mt19937(1), step);
  VectorXd x = p.start;
  VectorXd earlier = x;
  std::vector<int> draws(3);
  for (const auto& taken : iterate(splitting, ProximalPoint{}, p.start)) {
    const VectorXd reflection = (x - taken.state()) / step - p.b(x);
    int matches = 0;
    for (std::size_t i = 0; i < 3; ++i) {
      if ((reflection - terms[i] * (x - earlier)).norm() < 1e-10) ++matches, ++draws[i];
    }
    REQUIRE(matches == (taken.count() == 1 ? 3 : 1));
    earlier = std::exchange(x, taken.state());
    REQUIRE(taken.residual() == Approx(p.b(x).norm()));
    if (taken.count() == 300) break;
  }
  // Four standard deviations.
  for (const int count : draws) CHECK(std::abs(count - 100) < 33);
}

TEST_CASE("the line search takes the steps of Algorithm 1") {
  const BoxProblem p;
  int longer = 0;
  int shorter = 0;
  for (const LineSearch& search : {LineSearch{}, {.initial_step = 1e-3, .shrink = 0.8, .delta = 0.6}}) {
    double step = search.initial_step;
    bool had_room = false;
    check_formula(
        frb(p.box, p.field(), search), p.start, [&](const VectorXd& x, const VectorXd& earlier) -> ByHand {
          const double before = step;
          for (int i = had_room ? -1 : 0;; ++i) {
            step = before * std::pow(search.shrink, i);
            const VectorXd argument = x - step * p.b(x) - before * (p.b(x) - p.b(earlier));
            const VectorXd z = BoxProblem::clip(argument);
            const double used = 2 * step * (p.b(z) - p.b(x)).norm() / (search.delta * (z - x).norm());
            if (used > 1) continue;
            had_room = used < search.shrink;
            longer += i < 0 ? 1 : 0;
            shorter += i > 0 ? 1 : 0;
            return {z, (argument - z) / step + p.b(z)};
          }
        });
  }
  CHECK(longer > 1);
  CHECK(shorter > 1);
}

TEST_CASE("the limits 1/(2L) and 1/L are sharp") {
  // With A = B, the recurrence of FRB has the roots ±i at the step 1/2.
  const Affine turn{MatrixXd(rotation(2))};
  const double limit = InertialFrbOptions{}.step_limit(false);
  CHECK(contraction(inertial_frb(turn, turn, {.step = 0.99 * limit})) < 0.999);
  CHECK(contraction(inertial_frb(turn, turn, {.step = 1.01 * limit})) > 1.001);
  CHECK(contraction(inertial_frb(turn, turn, {})) < 0.999);
  const prox::Box all{-infinity, infinity};
  CHECK(contraction(tseng(all, turn, 0.99)) < 0.999);
  CHECK(contraction(tseng(all, turn, 1.01)) > 1.001);
}

TEST_CASE("the ranges of Theorem 4.3, worked out by hand") {
  const auto limit = [](double alpha, double beta, bool cocoercive) {
    return InertialFrbOptions{.inertia = alpha, .relaxation = beta}.step_limit(cocoercive);
  };
  CHECK(limit(0.2, 1, false) == Approx(0.2));
  CHECK(limit(0.2, 1, true) == Approx(0.6));
  CHECK(limit(0.2, 0.5, false) == Approx(0.5));
  CHECK(limit(0.2, 0.5, true) == Approx(0.9));
  CHECK(limit(0.59, 0.5, false) == Approx(0.0125));
  CHECK(limit(0.59, 0.5, true) == Approx(1.1925));
  CHECK(limit(0.61, 0.5, false) <= 0);
  CHECK(limit(0.61, 0.5, true) <= 0);

  const BoxProblem p;
  CHECK_THROWS_WITH(inertial_frb(p.box, p.field(), {.inertia = -0.01}), contains("inertia is -0.01"));
  CHECK_THROWS_WITH(inertial_frb(p.box, p.field(), {.relaxation = 0}), contains("relaxation is 0"));
  CHECK_THROWS_WITH(inertial_frb(p.box, p.field(), {.relaxation = 1.01}), contains("relaxation is 1.01"));
}

TEST_CASE("a step that is left out is just below its limit, and Tseng's is the best on the rotation") {
  const Approx just_below = Approx(0.98).margin(0.015);
  const prox::L1 a{1.0};
  const auto b = [](double lipschitz) {
    return make_forward([=](const VectorXd& x, VectorXd& out) { out = lipschitz * x; }, lipschitz);
  };
  const prox::SquaredDistance cocoercive{0.0, 3.0};
  const InertialFrbOptions inertial{.inertia = 0.2, .relaxation = 0.5};
  CHECK(frb(a, b(5)).step() * 10 == just_below);
  CHECK(frb_resolvent(a, b(5)).step() == Approx(8 * frb(a, b(5)).step()));
  CHECK(inertial_frb(a, b(5), inertial).step() * 5 / 0.5 == just_below);
  CHECK(inertial_frb(a, cocoercive, inertial).step() * 3 / 0.9 == just_below);
  CHECK(three_operator_frb(a, b(5), cocoercive).step() * 23 / 2 == just_below);
  CHECK(stochastic_frb(a, std::vector{b(1), b(5), b(2)}, std::mt19937(1)).step() * 10 == just_below);
  CHECK(tseng(a, b(5)).step() * 5 == Approx(std::sqrt(0.5)).epsilon(0.01));
}
