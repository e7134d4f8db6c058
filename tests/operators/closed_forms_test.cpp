// Proxes against their optimality conditions, in any units, and the values of their conjugates.
#include <minty/operators/capped_simplex.hpp>
#include <minty/operators/epsilon_insensitive.hpp>
#include <minty/operators/fantope.hpp>
#include <minty/operators/group_l2_ball.hpp>
#include <minty/operators/hyperplane.hpp>
#include <minty/operators/log_sum_exp.hpp>
#include <minty/operators/monotone_cone.hpp>
#include <minty/operators/sorted_l1.hpp>
#include <minty/operators/sum_largest.hpp>
#include <minty/operators/sum_largest_magnitudes.hpp>
#include <minty/operators/weighted_squared_distance.hpp>

#include "harness.hpp"

using namespace minty;
using namespace minty::test;

namespace {

VectorXd prox_of(const auto& f, VectorXd x, double step = 1) {
  f.resolvent(x, step, x);
  return x;
}

/// u is the prox just if y = (x − u)/step makes f(u) + f*(y) = ⟨u, y⟩. Points of the size `scale`.
void check_fenchel(const auto& f, Index size, double scale, double step) {
  for (unsigned seed = 1; seed < 6; ++seed) {
    CAPTURE(scale, seed);
    const VectorXd x = scale * gaussian(size, seed), u = prox_of(f, x, step), y = (x - u) / step;
    CHECK(std::abs(f.value(u) + f.conjugate_value(y) - u.dot(y)) <= 1e-13 * x.squaredNorm() / step);
  }
}

}  // namespace

TEST_CASE("functions of the largest entries, further losses and further sets pass the harness") {
  CHECK_OPERATOR(prox::SumLargest{(d.n + 1) / 2, 0.7});
  CHECK_OPERATOR(prox::SumLargestMagnitudes{3, 0.7});
  CHECK_OPERATOR(prox::LogSumExp{});
  CHECK_OPERATOR(prox::EpsilonInsensitive{0.7});
  CHECK_OPERATOR(prox::WeightedSquaredDistance{d.vector(d.n, 3), d.weights()});
  CHECK_OPERATOR(prox::CappedSimplex{0.3 * static_cast<double>(d.n), 0.7});
  CHECK_OPERATOR(prox::MonotoneCone{});
  CHECK_OPERATOR(prox::Hyperplane{d.vector(), 0.7});
  CHECK_OPERATOR_AT(sizes(3, 21), prox::GroupL2Ball{3, 0.7});
  CHECK_OPERATOR_AT(sizes(1, 4, 16), prox::Fantope{d.n / 8 + 1});
}

TEST_CASE("a prox makes the inequality of Fenchel and Young tight") {
  for (const double s : {1e-9, 1.0, 1e9}) {
    check_fenchel(prox::CappedSimplex{2.5 * s, 0.7 * s}, 9, s, 1);
    check_fenchel(prox::EpsilonInsensitive{0.4 * s}, 9, s, 0.6 * s);
    check_fenchel(prox::WeightedSquaredDistance{s * gaussian(9, 7), Data<double>{9}.weights()}, 9, s, 0.6);
    check_fenchel(prox::Hyperplane{gaussian(9, 7), s}, 9, s, s * s);
    check_fenchel(prox::GroupL2Ball{{2, 4, 3}, 2 * s}, 9, s, 1);
  }
  check_fenchel(prox::LogSumExp{}, 9, 1, 0.6);
  check_fenchel(prox::LogSumExp{}, 9, 1e9, 1e9);
  check_fenchel(prox::Fantope{2}, 16, 1, 1);

  const VectorXd y{{2, -1}};
  CHECK(prox::EpsilonInsensitive{1}.conjugate_value(y) == infinity);
  CHECK(prox::LogSumExp{}.conjugate_value(y) == infinity);
  CHECK(prox::Hyperplane{VectorXd{{1, 1}}, 1}.conjugate_value(y) == infinity);
  CHECK(prox::WeightedSquaredDistance{y, VectorXd{{1, 0}}}.conjugate_value(y) == infinity);
}

TEST_CASE("sums of the largest entries are sorted L1 norms, and keep their digits beside a huge entry") {
  for (const double scale : {1e-9, 1.0, 1e9}) {
    for (const Index k : {1, 4, 9}) {
      VectorXd weights = VectorXd::Zero(9), x = scale * gaussian(9, 1);
      weights.head(k).setConstant(0.7);
      x[3] = 1e12 * scale;
      const prox::SortedL1 sorted{weights};
      const auto agree = [&](const auto& f) {
        CHECK(f.value(x) == Approx(sorted.value(x)).epsilon(1e-14));
        CHECK(((prox_of(f, x, scale) - prox_of(sorted, x, scale)).array().abs() <=
               1e-14 * (scale + x.array().abs()))
                  .all());
      };
      agree(prox::SumLargestMagnitudes{k, 0.7});
      x = x.cwiseAbs().array() + scale;
      agree(prox::SumLargest{k, 0.7});
      CHECK(prox_of(prox::SumLargest{k, 0}, x) == x);
    }
  }
  CHECK(prox_of(prox::CappedSimplex{1.5}, VectorXd{{1e18, 0.25, 0, -1e18}}) ==
        VectorXd{{1, 0.375, 0.125, 0}});
}

TEST_CASE("penalties on magnitudes keep the phases of complex entries") {
  const VectorXd moduli = gaussian(6, 1).cwiseAbs(), weights = Data<double>{6}.weights();
  const Eigen::VectorXcd phases =
      gaussian(6, 2).unaryExpr([](double angle) { return std::polar(1.0, angle); });
  const auto turned = [&](const VectorXd& v) -> Eigen::VectorXcd { return phases.cwiseProduct(v); };
  const auto check = [&](const auto& on_complex, const auto& on_real) {
    Eigen::VectorXcd z = turned(moduli);
    on_complex.resolvent(z, 0.6, z);
    CHECK((z - turned(prox_of(on_real, moduli, 0.6))).norm() < 1e-14);
    CHECK(on_complex.value(z) == Approx(on_real.value(prox_of(on_real, moduli, 0.6))));
  };
  check(prox::SumLargestMagnitudes{2}, prox::SumLargestMagnitudes{2});
  check(prox::EpsilonInsensitive{0.3}, prox::EpsilonInsensitive{0.3});
  check(prox::GroupL2Ball{3}, prox::GroupL2Ball{3});
  check(prox::WeightedSquaredDistance{turned(gaussian(6, 3)), weights},
        prox::WeightedSquaredDistance{gaussian(6, 3), weights});
}

TEST_CASE("operators name the data that they refuse") {
  const VectorXd x{{1, -1}};
  CHECK_THROWS_WITH(prox_of(prox::CappedSimplex{2.5}, x), contains("empty"));
  CHECK_THROWS_WITH(prox_of(prox::SumLargest{3}, x), contains("at least 3 entries"));
  CHECK_THROWS_WITH(prox::SumLargestMagnitudes{0}, contains("count is 0"));
  CHECK_THROWS_WITH(prox::Fantope{0}, contains("rank is 0"));
  CHECK_THROWS_WITH(prox_of(prox::GroupL2Ball{3}, x), contains("a multiple of 3"));
  CHECK_THROWS_WITH((prox::WeightedSquaredDistance{x, x}), contains("weights has -1 at entry 1"));
}
