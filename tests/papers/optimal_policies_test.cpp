// DualKim and ContractiveKim, against their recursions as they are printed, and their bounds.
#include <minty/minty.hpp>

#include "support/catch.hpp"
#include "support/problems.hpp"

namespace minty::test::optimal_policies {
namespace {

constexpr double step = 0.5;

/// A μ-strongly monotone linear operator, whose zero is 0.
struct Linear {
  Linear(double modulus, unsigned seed)
      : a(monotone_matrix(7, seed) / 10 + modulus * MatrixXd::Identity(7, 7)),
        t((MatrixXd::Identity(7, 7) + step * a).partialPivLu().solve(MatrixXd::Identity(7, 7))),
        start(gaussian(7, seed + 100)) {}

  auto run(const auto& policy, Index count) const {
    return solve(inclusion(Affine{a}, step), policy, start, {.tolerance = 0, .max_iterations = count});
  }

  MatrixXd a, t;
  VectorXd start;
};

TEST_CASE("DualKim follows its recursion, keeps its bound, and goes on with plain steps") {
  const Linear given(0, GENERATE(range(0U, 4U)));
  const Index n = GENERATE(1, 2, 30);
  VectorXd y = given.start;
  VectorXd earlier = y;
  for (Index k = 0; k < n - 1; ++k) {
    const VectorXd reflected = 2 * given.t * y - y;
    y += static_cast<double>(n - k - 1) / static_cast<double>(n - k) * (reflected - earlier);
    earlier = reflected;
  }
  const auto result = given.run(DualKim{n}, n);
  CHECK((result.x - given.t * y).norm() < 1e-12);
  CHECK(result.residual <= given.start.norm() / static_cast<double>(n));
  // On a linear operator, a method and its dual end at the same point.
  CHECK((result.x - given.run(Kim{}, n).x).norm() < 1e-12);
  CHECK((given.run(DualKim{n}, n + 2).x - given.t * given.t * result.x).norm() < 1e-12);
  const auto stops_at_horizon = [n](const auto& at) {
    return at.count() == n ? Verdict(Status::stopped) : std::nullopt;
  };
  CHECK(solve(inclusion(Affine{given.a}, step), DualKim{n}, given.start, {.tolerance = 0}, stops_at_horizon)
            .iterations == n);
  CHECK(iterations_for(DualKim{30}, 0.1, 2) == 30);
}

TEST_CASE("ContractiveKim follows its recursion, and keeps its bound") {
  const double modulus = GENERATE(0.0, 0.01, 0.3);
  const Linear given(modulus, GENERATE(range(0U, 4U)));
  const ContractiveKim policy{modulus, step};
  const double gamma = 1 + 2 * step * modulus;
  constexpr Index n = 25;
  VectorXd y = given.start;
  double phi = 1;
  for (Index k = 0; k < n - 1; ++k) {
    phi += std::pow(gamma, 2 * (k + 1));
    const VectorXd x = given.t * y;
    y = given.start / phi + (1 - 1 / phi) * (x + (x - y) / gamma);
  }
  const auto result = given.run(policy, n);
  CHECK((result.x - given.t * y).norm() < 1e-12);
  CHECK(result.residual <= std::sqrt(bound(policy, n)) * given.start.norm());
  const VectorXd twice = given.run(Restarted{policy, Every{n}}, 2 * n).x;
  Linear again = given;
  again.start = result.x;
  CHECK((twice - again.run(policy, n).x).norm() < 1e-12);
}

TEST_CASE("ContractiveKim outlasts the overflow of φ, and a false modulus proves no distance") {
  const Linear given(0, 1);
  const auto result = given.run(ContractiveKim{5, step}, 2000);
  CHECK(result.x.norm() < given.start.norm());
  CHECK(result.distance_lower_bound <= given.start.norm());
  CHECK(bound(ContractiveKim{5}, 100'000) == 0);
  CHECK(bound(ContractiveKim{1e-300}, 10) == Approx(0.01));
  CHECK_THROWS_WITH(given.run(ContractiveKim{-1}, 1), contains("ContractiveKim.modulus is -1"));
  CHECK_THROWS_WITH(bound(ContractiveKim{1e154, 1e154}, 1), contains("times its step"));
  CHECK_THROWS_WITH(given.run(DualKim{0}, 1), contains("DualKim.horizon is 0"));
}

TEST_CASE("DualKim and ContractiveKim join the pass of a splitting, in float too") {
  const Eigen::VectorXf centre = gaussian(37, 1).cast<float>();
  const Eigen::VectorXf shrunk = centre - centre.cwiseMax(-0.5F).cwiseMin(0.5F);
  const auto splitting = douglas_rachford(prox::SquaredDistance{centre}, prox::L1{0.5});
  CHECK((solve(splitting, Restarted{DualKim{10}, Every{10}}).x - shrunk).norm() < 1e-2F);
  CHECK((solve(splitting, ContractiveKim{0.1}).x - shrunk).norm() < 1e-2F);
}

}  // namespace
}  // namespace minty::test::optimal_policies
