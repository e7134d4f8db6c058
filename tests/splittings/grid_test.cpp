// Every policy on every splitting: restarted to a known solution, and unrestarted against its bound.
#include <minty/minty.hpp>

#include "support/catch.hpp"
#include "support/problems.hpp"

namespace {

using namespace minty;
using namespace minty::test;

double euclidean(const auto& state) { return static_cast<double>(state.norm()); }

/// A rule that never fires reuses the code compiled for the default one.
constexpr Adaptive never_due{.sufficient = 0, .necessary = 0, .longest = 2};

template <class X>
void check_solves(const auto& splitting, const auto& policy, const X& solution) {
  const double eps = std::numeric_limits<typename X::Scalar>::epsilon();
  const double tolerance = std::pow(eps, 0.7);
  const auto result = solve(splitting, policy, splitting.initial_state(), {.tolerance = tolerance});
  CHECK(result.status == Status::converged);
  CHECK(static_cast<double>((result.x - solution).norm()) < 100 * tolerance);
}

/// `distance` is from zero to a fixed point, in the splitting's norm.
template <class S, class P, class X>
void check_pair(const S& splitting, const P& policy, const X& solution, double distance) {
  check_solves(splitting, Restarted{policy}, solution);

  const double eps = std::numeric_limits<typename X::Scalar>::epsilon();
  const auto start = splitting.initial_state();
  const Restarted unrestarted{policy, never_due};
  double least = infinity;
  double errors = 0;
  double worst_excess = -infinity;
  for (const auto& step : iterate(splitting, unrestarted, start, {.inner = {Criterion::absolute, 1e-4}})) {
    least = std::min(least, step.residual());
    errors += step.inner_error();
    const double residual = policy_traits_of<P>.bounds_least_residual ? least : step.residual();
    const double allowed =
        std::sqrt(bound(policy, step.count())) * distance + 2 * errors + 50 * eps * distance;
    worst_excess = std::max(worst_excess, residual - allowed);
    if (step.residual() == 0 || step.count() == 300) break;
    REQUIRE(step.epoch_count() == step.count());
  }
  CHECK(worst_excess <= 0);
}

void check_policies(const auto& splitting, const auto& solution, double distance) {
  check_pair(splitting, ProximalPoint{.relaxation = 1.5}, solution, distance);
  check_pair(splitting, Kim{}, solution, distance);
  check_pair(splitting, TwoStepInertial{}, solution, distance);
  check_pair(splitting, Halpern{}, solution, distance);
  check_pair(splitting, Symplectic{}, solution, distance);
  // Anderson has no bound, but converges without restarts.
  for (const Adaptive& rule : {Adaptive{}, never_due})
    check_solves(splitting, Restarted{Anderson{}, rule}, solution);
}

}  // namespace

TEST_CASE("every policy drives Douglas-Rachford") {
  const PlantedLasso p(30, 11, 1);
  const auto splitting = douglas_rachford(prox::LeastSquares{p.a, p.b}, prox::L1{p.weight}, 0.7);
  check_policies(splitting, p.x, euclidean(p.x - 0.7 * p.subgradient));
}

TEST_CASE("every policy drives ADMM") {
  const PlantedLasso p(30, 11, 2);
  const MatrixXd twice = 2 * MatrixXd::Identity(11, 11);
  const auto splitting = admm(prox::LeastSquares{p.a, p.b}, twice, prox::L1{p.weight / 2}, 0.3);
  check_policies(splitting, p.x, euclidean(p.subgradient / 2 + 0.3 * 2 * p.x));
}

TEST_CASE("every policy drives PDHG") {
  const PlantedLasso p(30, 11, 3);
  const auto splitting =
      pdhg(prox::L1{p.weight}, p.a, prox::SquaredDistance{p.b}, {.primal_step = 0.4, .dual_step = 0.5});
  const VectorXd v = p.a * p.x - p.b;
  check_policies(splitting, p.x,
                 std::sqrt(p.x.squaredNorm() / 0.4 - 2 * v.dot(p.a * p.x) + v.squaredNorm() / 0.5));
}

TEST_CASE("every policy drives ALM") {
  const MatrixXd a = gaussian(5, 12, 4);
  const VectorXd x = gaussian(12, 5);
  const VectorXd multipliers = gaussian(5, 6);
  const VectorXd centre = x + a.transpose() * multipliers;
  check_policies(alm(prox::SquaredDistance{centre}, a, a * x, 0.05), x, multipliers.norm());
}

TEST_CASE("every policy drives the resolvent found by FRB") {
  const MatrixXd g = gaussian(9, 9, 7);
  const MatrixXd m = (g - g.transpose()) / 4 + 0.1 * MatrixXd::Identity(9, 9);
  const VectorXd outside = gaussian(9, 8);
  const VectorXd x = outside.cwiseMax(-0.5).cwiseMin(0.5);
  check_policies(frb_resolvent(prox::Box{-0.5, 0.5}, Affine{m, x - outside - m * x}, 1.0), x, x.norm());
}

TEST_CASE("float, with a dynamic size") {
  const Eigen::VectorXf centre = gaussian(37, 9).cast<float>();
  const Eigen::VectorXf x = centre.cwiseMax(0);
  const auto splitting = douglas_rachford(prox::SquaredDistance{centre}, prox::Box{0, infinity}, 0.5);
  check_pair(splitting, Kim{}, x, euclidean(x + 0.5F * (x - centre)));
}

TEST_CASE("float, with fixed sizes") {
  const Eigen::Matrix<float, 1, 2> a{1, 1};
  const auto splitting = alm(prox::SquaredDistance{Eigen::Vector2f{2, 1}}, a, 1.0, 0.25);
  check_pair(splitting, Symplectic{}, Eigen::Vector2f{1, 0}, 1);
}

TEST_CASE("long double, with fixed sizes") {
  using Vector2l = Eigen::Matrix<long double, 2, 1>;
  const Eigen::Matrix<long double, 1, 2> a{1, 3};
  const auto splitting = pdhg(prox::L1{1.0}, a, prox::Point{1.0}, {.primal_step = 0.25, .dual_step = 0.25});
  // x = (0, 1/3) and v = −1/3.
  check_pair(splitting, Halpern{}, Vector2l{0, 1.0L / 3}, std::sqrt(4.0 / 9 + 2.0 / 3 + 4.0 / 9));
}
