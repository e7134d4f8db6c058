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
