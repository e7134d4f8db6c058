// The default policy: what it chooses, and what it must never do.
#include <functional>
#include <minty/minty.hpp>

#include "support/catch.hpp"
#include "support/problems.hpp"

namespace minty::test::automatic {
namespace {

template <class Scalar>
struct MapOf {
  using V = Eigen::VectorX<Scalar>;

  std::function<V(const V&)> t;
  double work = 1e9;
  Index* retunings = nullptr;

  void apply(const V& y, V& out) const { out = t(y); }
  double counted_work(Index /*size*/) const { return work; }
  bool retune(V& /*y*/) const { return retunings != nullptr && ++*retunings > 0; }
};
using Map = MapOf<double>;

constexpr Index size = 200;
constexpr double dear = 1e9;
constexpr double cheap = 1;

/// The resolvent of 100 blocks, each `damping` + i·`turning` times a rate from 1e-3 to 1. It fixes the ones.
Map spectrum(double damping, double turning, double work) {
  return {[=](const VectorXd& y) {
            VectorXd out(size);
            for (Index i = 0; i < size; i += 2) {
              const double rate = std::pow(1e-3, static_cast<double>(i) / size);
              const auto image =
                  std::complex(y[i] - 1, y[i + 1] - 1) / (1.0 + rate * std::complex(damping, turning));
              out.segment(i, 2) << 1 + image.real(), 1 + image.imag();
            }
            return out;
          },
          work};
}

Index evaluations(const Map& map, const auto& policy) {
  const auto result = solve(map, policy, VectorXd::Zero(size), {.tolerance = 1e-9});
  REQUIRE(result.status == Status::converged);
  CHECK((result.x.array() - 1).abs().maxCoeff() < 2e-6);
  return result.iterations;
}

TEST_CASE("Automatic extrapolates where the map damps, and anchors where it rotates") {
  const double work = GENERATE(dear, cheap);
  const Map damped = spectrum(1, 0, work);
  const Map rotating = spectrum(0, 1, work);
  CHECK(5 * evaluations(damped, Automatic{}) < evaluations(damped, Restarted{Kim{}}));
  CHECK(evaluations(rotating, Automatic{}) < 3 * evaluations(rotating, Restarted{Kim{}}) / 2);
  CHECK(solve(damped, VectorXd::Zero(size), {.tolerance = 1e-9}).iterations ==
        evaluations(damped, Automatic{}));
}

TEST_CASE("Automatic extrapolates less often where an evaluation is cheap") {
  const auto plain_steps = [](double work) {
    Index plain = 0;
    VectorXd relaxed;
    for (const auto& step : iterate(spectrum(1, 0, work), Automatic{}, VectorXd::Zero(size))) {
      if (step.count() > 100 && (step.query() - relaxed).norm() < 1e-12) ++plain;
      relaxed = step.query() + 1.9 * (step.state() - step.query());
      if (step.count() == 200) break;
    }
    return plain;
  };
  CHECK(plain_steps(dear) == 0);
  CHECK(plain_steps(cheap) > 85);
}

TEST_CASE("Automatic's window keeps within max_bytes, and without one it still relaxes") {
  const Map damped = spectrum(1, 0, dear);
  constexpr Index vector = size * Index{sizeof(double)};
  const Index without = evaluations(damped, Automatic{.max_bytes = 0});
  CHECK(evaluations(damped, Automatic{.max_bytes = 6 * vector - 1}) == without);
  CHECK(2 * evaluations(damped, Automatic{.max_bytes = 6 * vector}) < without);
  CHECK(evaluations(damped, Automatic{.max_bytes = 22 * vector}) == evaluations(damped, Automatic{}));
  CHECK(3 * without < 2 * evaluations(damped, Restarted{Kim{}}));
  CHECK_THROWS_WITH(evaluations(damped, Automatic{-1}), contains("Automatic.max_bytes is -1"));
}

TEST_CASE("Automatic converges on piecewise affine maps, to a point that ProximalPoint keeps") {
  const double work = GENERATE(dear, cheap);
  for (unsigned seed = 0; seed < 30; ++seed) {
    const MatrixXd resolvent = (MatrixXd::Identity(12, 12) + monotone_matrix(12, seed)).inverse();
    const VectorXd shift = 3 * gaussian(12, seed + 100);
    const Map map{[&](const VectorXd& y) -> VectorXd {
                    const VectorXd u = y - soft_threshold(y, 1);
                    return y - u + resolvent * (2 * u - y + shift);
                  },
                  work};
    const auto result = solve(map, std::pow(10.0, seed % 4) * gaussian(12, seed));
    CAPTURE(seed);
    REQUIRE(result.status == Status::converged);
    CHECK((map.t(result.x) - result.x).norm() < 1e-7 * result.x.norm());
  }
}

TEST_CASE("Automatic takes back a leap to where the map is not finite") {
  const Index interval = GENERATE(1, 10);
  Index outside = 0;
  // It seems to head for 1000, but slows down from 50 on, stops at 60, and is undefined beyond 70.
  const Map map{[&](const VectorXd& y) -> VectorXd {
    outside += y[0] > 70 ? 1 : 0;
    return VectorXd::Constant(1,
                              y[0] > 70 ? std::nan("") : y[0] + std::min(1 - y[0] / 1000, (60 - y[0]) / 10));
  }};
  const auto result = solve(map, VectorXd::Zero(1), {.check_interval = interval});
  CHECK(outside > 0);
  CHECK(result.status == Status::converged);
  CHECK(result.x[0] == Approx(60));
}

TEMPLATE_TEST_CASE("with no solution, Automatic ends at its limit, and its bound on the distance grows", "",
                   double, float) {
  using V = Eigen::VectorX<TestType>;
  const double work = GENERATE(dear, cheap);
  // One entry gains less and less, but always at least 1.
  const MapOf<TestType> map{
      [](const V& y) {
        return V{{y[0] + 1 + std::exp(-std::max<TestType>(y[0], 0) / 10), (y[1] + 1) / 2}};
      },
      work};
  const auto shorter = solve(map, V::Zero(2), {.max_iterations = 200});
  const auto longer = solve(map, V::Zero(2), {.max_iterations = 2000});
  CHECK(longer.status == Status::iteration_limit);
  CHECK(shorter.distance_lower_bound > 10);
  CHECK(longer.distance_lower_bound > 5 * shorter.distance_lower_bound);
}

TEST_CASE("under Automatic the map changes only finitely often") {
  Index retunings = 0;
  const Map map{[](const VectorXd& y) -> VectorXd { return y.array() + 1; }, dear, &retunings};
  const auto result = solve(map, Restarted{Automatic{}, Every{2}}, VectorXd::Zero(1),
                            {.tolerance = 0, .max_iterations = 4000});
  REQUIRE(result.restarts > 1000);
  CHECK(retunings == 999);
}

}  // namespace
}  // namespace minty::test::automatic
