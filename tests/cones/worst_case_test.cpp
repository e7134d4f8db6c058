// Each policy's exact worst case, against closed forms, its own points, and its `bound`.
#include <minty/policies.hpp>
#include <minty/problems/worst_case.hpp>

#include "support/catch.hpp"
#include "support/problems.hpp"

namespace minty::test::worst_cases {
namespace {

constexpr double accuracy = 1e-5;

/// The points start at the distance 1, have the ratio, and fit a firmly nonexpansive map that fixes 0.
void check_points(const WorstCase& worst, Index n, const WorstCaseOptions& options) {
  REQUIRE(worst.queries.cols() == n);
  const MatrixXd moves = worst.queries - worst.images;
  const VectorXd squares = moves.colwise().squaredNorm();
  CHECK(worst.queries.col(0).norm() == Approx(1).epsilon(1e-12));
  CHECK(worst.ratio == Approx(options.least_residual ? squares.minCoeff() : squares[n - 1]).epsilon(1e-8));
  double least = infinity;
  const auto add_pair = [&](const VectorXd& dx, const VectorXd& dg) {
    least = std::min(least, dx.dot(dg) - options.step * options.modulus * dx.squaredNorm());
  };
  for (Index j = 0; j < n; ++j) {
    add_pair(worst.images.col(j), moves.col(j));
    for (Index i = 0; i < j; ++i)
      add_pair(worst.images.col(j) - worst.images.col(i), moves.col(j) - moves.col(i));
  }
  CHECK(least > -1e-7 * std::max(worst.ratio, 1.0));
}

double exact(const auto& policy, Index n, const WorstCaseOptions& options = {}) {
  const WorstCase worst = worst_case(policy, n, options);
  REQUIRE(worst.status == Status::converged);
  check_points(worst, n, options);
  return worst.ratio;
}

void check_tight(const auto& policy, Index n, double closed_form, const WorstCaseOptions& options = {}) {
  CHECK(std::abs(exact(policy, n, options) / closed_form - 1) < accuracy);
  CHECK(std::abs(bound(policy, n) / closed_form - 1) < 1e-12);
}

template <class P>
void check_bounded(const P& policy, Index n) {
  const WorstCaseOptions options{.least_residual = policy_traits_of<P>.bounds_least_residual};
  CHECK(exact(policy, n, options) <= bound(policy, n) * (1 + accuracy));
}

TEST_CASE("the bounds that are called tight are the exact worst case") {
  const Index n = GENERATE(range(1, 11));
  const auto count = static_cast<double>(n);
  CAPTURE(n);
  check_tight(ProximalPoint{}, n, std::pow(1 - 1 / count, count - 1) / count);
  check_tight(Kim{}, n, 1 / (count * count));
  check_tight(DualKim{n}, n, 1 / (count * count));
  for (const double gamma : {0.3, 1.0, 1.7})
    check_tight(Halpern{gamma}, n, 4 / std::pow(gamma * (count - 1) + 2, 2));
  for (const double modulus : {0.0, 0.04, 0.6, 4.0}) {
    double sum = 0;
    for (Index i = 0; i < n; ++i) sum += std::pow(1 + modulus, i);
    check_tight(ContractiveKim{modulus, 0.5}, n, 1 / (sum * sum), {.modulus = modulus, .step = 0.5});
  }
}

TEST_CASE("the worst case of thirty evaluations", "[long]") {
  check_tight(ProximalPoint{}, 30, std::pow(29.0 / 30, 29) / 30);
  check_tight(Kim{}, 30, 1.0 / 900);
  check_tight(Halpern{}, 30, 4.0 / 961);
}

TEST_CASE("no other bound is below the exact worst case") {
  const Index n = GENERATE(1, 2, 3, 5, 8, 12);
  CAPTURE(n);
  for (const double gamma : {0.1, 0.7, 1.3, 1.95}) check_bounded(ProximalPoint{gamma}, n);
  for (const Symplectic policy : {Symplectic{}, {2, 1}, {2, 0.1}, {3, 0.9}, {10, 0.5}})
    check_bounded(policy, n);
  for (const TwoStepInertial policy : {TwoStepInertial{}, {0, 0}, {0, -0.33}, {0.33, 0}, {0.2, -0.1}})
    check_bounded(policy, n);
  for (const Index horizon : {1, 4, 7}) check_bounded(DualKim{horizon}, n);
}

TEST_CASE("the worst case depends on the step and the modulus only by their product") {
  // The first move is up to R. Each later one contracts it by 1/(1 + λμ) at least.
  const double plain = exact(ProximalPoint{}, 6, {.modulus = 0.3});
  CHECK(plain <= std::pow(1.3, -10));
  CHECK(plain >= std::pow(0.3 * std::pow(1.3, -6), 2));
  for (const double step : {1e-160, 1e-9, 1e9})
    CHECK(exact(ProximalPoint{}, 6, {.modulus = 0.3 / step, .step = step}) ==
          Approx(plain).epsilon(accuracy));
}

/// y ← y + γ(Ty − y), at most `longest` far.
struct Relaxed {
  double gamma = 1;
  double longest = infinity;

  void advance(Index /*k*/, VectorXd& y, const VectorXd& image) const {
    y += std::min(gamma, longest / (image - y).norm()) * (image - y);
  }
};

TEST_CASE("worst_case takes a user's policy, restarts at intervals, and Güler's method") {
  CHECK(exact(Relaxed{}, 5) == Approx(std::pow(0.8, 4) / 5).epsilon(accuracy));
  // A projection on a point moves each query of 3T − 2I twice as far as the last. The least move is the
  // first.
  CHECK(exact(Relaxed{3}, 5) == Approx(256).epsilon(accuracy));
  CHECK(exact(Relaxed{3}, 5, {.least_residual = true}) == Approx(1).epsilon(accuracy));
  CHECK(exact(Restarted{Kim{}, Every{1}}, 5) == Approx(std::pow(0.8, 4) / 5).epsilon(accuracy));
  CHECK(exact(Restarted{Kim{}, Every{5}}, 5) == Approx(1.0 / 25).epsilon(accuracy));
  // Kim's method is the best of all, and a restart keeps what the first epoch has gained.
  const double restarted = exact(Restarted{Kim{}, Every{4}}, 8);
  CHECK(restarted > 1.1 / 64);
  CHECK(restarted < 1.0 / 16);
  CHECK(exact(GulerFirst{}, 15) > 1);
}

TEST_CASE("a policy that hardly moves gets no ratio below that of a projection on a point") {
  const Index n = GENERATE(3, 9, 11);
  const bool least = GENERATE(false, true);
  CHECK(exact(Relaxed{0}, n, {.least_residual = least}) == Approx(1).epsilon(accuracy));
  for (const double gamma : {1e-2, 1e-4, 1e-6, 1e-9, 1e-13}) {
    const WorstCase worst = worst_case(Relaxed{gamma}, n, {.least_residual = least});
    CAPTURE(n, least, gamma);
    if (worst.status == Status::converged) {
      CHECK(worst.ratio > std::pow(1 - gamma, 2 * (n - 1)) * (1 - accuracy));
    } else {
      CHECK((gamma < 1e-2 && worst.status == Status::stalled && std::isnan(worst.ratio)));
    }
  }
}

/// Takes a long step where two moves in a row point the same way.
struct Leaping {
  VectorXd last = {};

  void advance(Index k, VectorXd& y, const VectorXd& image) {
    const VectorXd move = (image - y).normalized();
    y += (k > 0 && move.dot(last) > 0.999 ? 10 : 1) * (image - y);
    last = move;
  }
};

TEST_CASE("the points of a worst case are a run of the policy") {
  // Kim's own recursion, where the library runs Halpern's.
  const WorstCase worst = worst_case(Kim{}, 6);
  const MatrixXd& y = worst.queries;
  const MatrixXd& x = worst.images;
  CHECK((y.col(1) - x.col(0)).norm() < 1e-12);
  for (Index k = 1; k < 5; ++k) {
    const double weight = static_cast<double>(k) / static_cast<double>(k + 2);
    CHECK((x.col(k) + weight * (x.col(k) - 2 * x.col(k - 1) + y.col(k - 1)) - y.col(k + 1)).norm() < 1e-12);
  }
}

TEST_CASE("worst_case refuses a policy that is not linear in its past, and wrong options") {
  const auto refusal = contains("linear in its past");
  CHECK_THROWS_WITH(worst_case(Anderson{}, 3), refusal);
  CHECK_THROWS_WITH(worst_case(Restarted{Kim{}}, 10), refusal);
  CHECK_THROWS_WITH(worst_case(Restarted{Kim{}, OnIncrease{}}, 4), refusal);
  CHECK_THROWS_WITH(worst_case(Relaxed{1, 1e9}, 2), refusal);
  CHECK_THROWS_WITH(worst_case(Leaping{}, 8), refusal);
  CHECK_NOTHROW(worst_case(Relaxed{1e7}, 3));
  CHECK_THROWS_WITH(worst_case(Kim{}, 0), contains("n is 0"));
  CHECK_THROWS_WITH(worst_case(Kim{}, 101), contains("n is 101"));
  CHECK_THROWS_WITH(worst_case(Kim{}, 3, {.modulus = -1}), contains("modulus is -1"));
  CHECK_THROWS_WITH(worst_case(Halpern{3}, 3), contains("reflection is 3"));
  CHECK(worst_case(Kim{}, 10, {.time_limit = 0}).status == Status::time_limit);
}

}  // namespace
}  // namespace minty::test::worst_cases
