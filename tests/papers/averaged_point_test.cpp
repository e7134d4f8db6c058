// Zhang, Zhuang and Zhang's Theorem 4.2, on the averaged point of inexact ALM.
#include <minty/minty.hpp>

#include "support/catch.hpp"
#include "support/problems.hpp"

namespace minty::test::averaged_point {

/// min ½(x − p)² subject to x ≤ 0. For p > 0 the solution is 0, and its multiplier is p.
auto half_line(double p, double first_penalty, bool grows) {
  const Inequalities constraints{1, [](const VectorXd& x, VectorXd& out) { out = x; },
                                 [](const VectorXd& /*x*/, const VectorXd& w, VectorXd& out) { out = w; }};
  return with_steps(inequality_alm(prox::SquaredDistance{p}, constraints, prox::Box{-infinity, infinity},
                                   VectorXd::Zero(1), {.strong_convexity = 1}),
                    [=](Index k) { return first_penalty * (grows ? static_cast<double>(k + 1) : 1); });
}

TEST_CASE("Theorem 4.2 bounds the constraints and the objective, with a fixed or a growing penalty") {
  const bool grows = GENERATE(false, true);
  const double first_penalty = GENERATE(0.1, 5.0);
  // From a low multiplier x is infeasible, and from a high one it costs too much.
  const double start = GENERATE(0.0, 20.0);
  const double p = 3;
  const double delta = 1;
  const double radius = std::max(start, p + 1);
  AveragedPoint average;
  double sum = 0;
  for (const auto& step : iterate(half_line(p, first_penalty, grows), Halpern{}, VectorXd::Constant(1, start),
                                  {.inner = {Criterion::absolute, 1, delta}})) {
    const auto k = static_cast<double>(step.count());
    const double penalties = first_penalty * k * (grows ? (k + 1) / 2 : 1);
    average(step);
    sum += first_penalty * (grows ? k : 1) * step.x()[0];
    const double x = average.point()[0];
    const double excess = ((x - p) * (x - p) - p * p) / 2;
    REQUIRE(step.query().norm() <= radius);
    REQUIRE(x == Approx(sum / penalties));
    REQUIRE(x <= radius * (3 + 2 * std::log(k)) / penalties);
    REQUIRE(2 * penalties * excess <=
            2 * (1 + delta) / (1 + 2 * delta) + radius * radius * (13 + 12 * std::log(k)));
    if (step.count() < 200) continue;
    CHECK((start == 0 ? x : excess) > 0);
    break;
  }
}

TEST_CASE("Theorem 4.2 fails as printed, with 2 ln k for 2Δ₀ ln k") {
  const bool grows = GENERATE(false, true);
  const double p = 100;
  const double k = 200;
  AveragedPoint average;
  double radius = 0;
  for (const auto& step : iterate(half_line(p, 5, grows), Halpern{}, VectorXd::Constant(1, 0.0),
                                  {.inner = {Criterion::absolute, 1, 1}})) {
    radius = std::max(radius, step.query().norm());
    if (step.count() > 200) break;
    average(step);
  }
  const double scaled = average.point()[0] * 5 * k * (grows ? (k + 1) / 2 : 1);
  CHECK(scaled > 3 * radius + 2 * std::log(k));
  CHECK(scaled < radius * (3 + 2 * std::log(k)));
}

}  // namespace minty::test::averaged_point
