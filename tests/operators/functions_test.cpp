// Every function, set and rule of calculus, through the harness.
#include <minty/minty.hpp>

#include "harness.hpp"

using namespace minty;
using namespace minty::test;

TEST_CASE("norms and penalties") {
  CHECK_OPERATOR(prox::L1{0.7});
  CHECK_OPERATOR(prox::L1{d.weights()});
  CHECK_OPERATOR(prox::L2{0.7});
  CHECK_OPERATOR(prox::SquaredL2{0.7});
  CHECK_OPERATOR(prox::LInf{0.7});
  CHECK_OPERATOR(prox::ElasticNet{0.7, 0.4});
  CHECK_OPERATOR(prox::GroupL2{std::vector<Index>{d.n}, 0.7});
  CHECK_OPERATOR_AT(sizes(3, 21), prox::GroupL2{3, 0.7});
  CHECK_OPERATOR_AT(sizes(2, 40), prox::PointwiseL2<2>{0.7});
  CHECK_OPERATOR_AT(sizes(6), prox::SparseGroup{prox::L1{0.3}, prox::GroupL2{{1, 3, 2}, 0.7}});
  CHECK_OPERATOR(prox::SortedL1{decltype(d.vector())::LinSpaced(d.n, 2, 0).array().round().matrix()});
  CHECK_OPERATOR(prox::TotalVariation1d{0.7});
  CHECK_OPERATOR(prox::Maximum{0.7});
  CHECK_OPERATOR(prox::PositivePart{0.7});
}

TEST_CASE("entrywise losses") {
  CHECK_OPERATOR(prox::Zero{});
  CHECK_OPERATOR(prox::Linear{d.vector()});
  CHECK_OPERATOR(prox::SquaredDistance{d.vector(), 0.7});
  CHECK_OPERATOR(prox::Huber{0.7});
  CHECK_OPERATOR(prox::Hinge{d.signs()});
  CHECK_OPERATOR(prox::SquaredHinge{d.signs()});
  CHECK_OPERATOR(prox::Quantile{0.7});
  CHECK_OPERATOR(prox::Logistic{d.signs()});
  CHECK_OPERATOR(prox::LogBarrier{0.7});
  CHECK_OPERATOR(prox::NegativeEntropy{});
  CHECK_OPERATOR(prox::KullbackLeibler{d.weights()});
}

TEST_CASE("losses with a bounded domain have the right gradient inside it") {
  const VectorXd x = gaussian(5, 1).array().exp();
  CHECK(check_gradient(prox::LogBarrier{0.7}, x));
  CHECK(check_gradient(prox::NegativeEntropy{}, x));
  CHECK(check_gradient(prox::KullbackLeibler{Data<double>{5}.weights()}, x));
}

namespace {

/// Every pair of an argument and a step, from the least to the largest scalar.
template <class Scalar>
std::array<Eigen::VectorX<Scalar>, 2> extreme_pairs() {
  using Limits = std::numeric_limits<Scalar>;
  std::vector<Scalar> sizes{1000 * Limits::denorm_min(), Limits::min(), Limits::max() / 3,
                            std::log(Limits::max()) + 3};
  for (const double size : {1e-30, 1e-9, 0.01, 0.3, 1.0, 2.0, 3.7, 9.0, 40.0, 650.0, 1e4, 1e9, 1e30})
    sizes.push_back(static_cast<Scalar>(size));
  std::vector<Scalar> x, steps;
  for (const Scalar step : sizes) {
    for (const Scalar size : sizes) x.insert(x.end(), {size, -size, size - step / 2});
    x.push_back(0);
    steps.resize(x.size(), step);
  }
  return {Eigen::VectorX<Scalar>::Map(x.data(), std::ssize(x)),
          Eigen::VectorX<Scalar>::Map(steps.data(), std::ssize(x))};
}

/// The prox u solves u + step·slope(u) = x, whose left side rises. So u is within a few roundings of the prox
/// of a neighbour of x if that side passes x nearby. `term` and `slope` are in long double.
template <class Scalar>
void check_at_extremes(const auto& op, const auto& term, const auto& slope) {
  using V = Eigen::VectorX<Scalar>;
  using Limits = std::numeric_limits<Scalar>;
  const auto rounding = [](long double size) {
    return 4 * Limits::epsilon() * std::abs(size) + Limits::denorm_min();
  };
  const auto [x, steps] = extreme_pairs<Scalar>();
  V all(x.size()), one(1);
  detail::transform(
      x, all, [prox = op.template entrywise<Scalar>(), data = steps.data()](auto at, const auto& values) {
        return prox(at, values, at(data));
      });
  for (Index i = 0; i < x.size(); ++i) {
    const long double given = x[i], step = steps[i], u = all[i];
    CAPTURE(given, step, u);
    const auto side = [&](long double point) { return point + step * slope(point); };
    const long double slack = rounding(std::abs(given) + std::abs(u));
    CHECK(side(u - rounding(u)) <= given + slack);
    CHECK(side(u + rounding(u)) >= given - slack);

    const V alone = x.segment(i, 1);
    op.resolvent(alone, steps[i], one);
    CHECK(one[0] == all[i]);
    // A block adds its equal terms in pairs, which is exact.
    if (const long double value = term(given); value < Limits::max() / 16) {
      CHECK(std::abs(op.value(alone) - value) <= rounding(value));
      CHECK(op.value(V(V::Constant(16, x[i]))) == 16 * op.value(alone));
    }
  }
}

}  // namespace

TEMPLATE_TEST_CASE("losses with an exponential keep their digits at any argument, step and position", "",
                   float, double) {
  check_at_extremes<TestType>(
      prox::Logistic{}, [](long double u) { return std::log1p(std::exp(-std::abs(u))) - std::min(u, 0.0L); },
      [](long double u) { return -1 / (1 + std::exp(u)); });
  check_at_extremes<TestType>(
      prox::NegativeEntropy{}, [](long double u) { return u > 0    ? u * std::log(u)
                                                          : u == 0 ? 0
                                                                   : infinity; },
      [](long double u) { return std::log(std::max(u, 0.0L)) + 1; });
}

TEST_CASE("sets") {
  CHECK_OPERATOR(prox::Point{d.vector()});
  CHECK_OPERATOR(prox::Box{-0.3, d.weights()});
  CHECK_OPERATOR(prox::Nonnegative{});
  CHECK_OPERATOR(prox::Nonpositive{});
  CHECK_OPERATOR(prox::L1Ball{0.7});
  CHECK_OPERATOR(prox::L1Ball{0});
  CHECK_OPERATOR(prox::L2Ball{0.7});
  CHECK_OPERATOR(prox::LInfBall{0.7});
  CHECK_OPERATOR_AT(sizes(1, 2, 5, 200), prox::Simplex{});
  CHECK_OPERATOR(prox::HalfSpace{d.vector(), 0.7});
  CHECK_OPERATOR(prox::Slab{d.vector(), -0.2, 0.7});
  CHECK_OPERATOR(prox::SecondOrderCone{});
  CHECK_OPERATOR_AT(sizes(2, 3, 21), prox::RotatedCone{});
  CHECK_OPERATOR_AT(sizes(3, 90), prox::ExponentialCone{});
  CHECK_OPERATOR_AT(sizes(3, 90), prox::PowerCone{0.3});
  CHECK_OPERATOR_AT(sizes(3, 90), dual_cone(prox::ExponentialCone{}));
  CHECK_OPERATOR_AT(sizes(3, 90), dual_cone(prox::PowerCone{0.3}));
  CHECK_OPERATOR(dual_cone(prox::Nonnegative{}));
}

TEST_CASE("calculus") {
  CHECK_OPERATOR(conjugate(prox::L1{0.7}));
  CHECK_OPERATOR(conjugate(prox::Simplex{}));
  CHECK_OPERATOR(conjugate(prox::L2Ball{0.7}));
  CHECK_OPERATOR(conjugate(prox::Box{-0.3, 0.7}));
  CHECK_OPERATOR(conjugate(prox::SquaredDistance{0.3, 0.7}));
  CHECK_OPERATOR(scaled(prox::Huber{}, 0.7));
  CHECK_OPERATOR(translated(prox::L2{}, d.vector()));
  CHECK_OPERATOR(tilted(prox::L2{}, 0.3));
  CHECK_OPERATOR(plus_quadratic(prox::Huber{}, 0.7, 0.3));
  CHECK_OPERATOR(plus_quadratic(prox::L2{}, 0.7, 0.3));
  CHECK_OPERATOR(precomposed(prox::L2{}, -0.7));
  CHECK_OPERATOR(precomposed(prox::Huber{}, d.vector() + d.signs()));
  CHECK_OPERATOR(moreau_envelope(prox::L2{}, 0.7));
  CHECK_OPERATOR(distance_to(prox::L2Ball{}, 0.7));
  CHECK_OPERATOR_AT(sizes(2, 5),
                    separable_sum(Part{prox::Huber{}, 1}, Part{prox::SquaredDistance{d.vector(d.n - 1)}}));
  using Cone = OneOf<prox::Nonnegative, prox::SecondOrderCone>;
  const auto cones =
      separable_sum(std::vector<Part<Cone>>{{prox::Nonnegative{}, 2}, {prox::SecondOrderCone{}, 3}});
  CHECK(find_fault(subject_of<double>(cones, 5)) == "");
  CHECK(find_fault(subject_of<float>(cones, 5)) == "");
}

TEST_CASE("rules state the function that they name, and traits pass through them") {
  const VectorXd x = Vector2d{3, -4};
  const prox::L2 norm;
  CHECK(scaled(norm, 2).value(x) == 10);
  CHECK(translated(norm, Vector2d{3, 0}).value(x) == 4);
  CHECK(tilted(norm, 2).value(x) == 3);
  CHECK(plus_quadratic(norm, 2, 1).value(x) == 34);
  CHECK(precomposed(norm, -3).value(x) == 15);
  CHECK(moreau_envelope(prox::L1{}, 2).value(x) == Approx(2 * prox::Huber{2}.value(x) / 4));
  CHECK(distance_to(prox::L2Ball{}, 2).value(x) == Approx(8));
  STATIC_REQUIRE(traits_of<decltype(conjugate(prox::L1{}))>.indicator);
  STATIC_REQUIRE(traits_of<decltype(translated(prox::Nonnegative{}, 1))>.indicator);
  STATIC_REQUIRE(!traits_of<decltype(tilted(prox::Nonnegative{}, 1))>.indicator);
  STATIC_REQUIRE(traits_of<decltype(scaled(prox::Huber{}, 2))>.separable &&
                 traits_of<decltype(scaled(prox::Huber{}, 2))>.cocoercive);
}

TEST_CASE("the threshold of the simplex is found where each pass rules out only one entry") {
  VectorXd x(60);
  for (Index i = 0; i < 60; ++i) x[i] = -std::pow(0.7, 59 - i) - 1e-3 * static_cast<double>(i % 2);
  for (const double radius : {1e-6, 1e-2, 1.0, 10.0}) {
    VectorXd out(60);
    prox::Simplex{radius}.resolvent(x, 1.0, out);
    CHECK(out.sum() == Approx(radius).epsilon(1e-10));
    CHECK((out - (x.array() - (x - out).maxCoeff()).max(0).matrix()).norm() < 1e-14);
  }
}

TEST_CASE("wrong parameters are refused") {
  CHECK_THROWS_WITH(prox::Huber{0}, contains("delta is 0"));
  CHECK_THROWS_WITH(prox::Hinge{Vector2d(1, 0)}, contains("labels has 0 at entry 1, but must be -1 or 1"));
  CHECK_THROWS_WITH(prox::Quantile{2}, contains("level is 2"));
  CHECK_THROWS_WITH(prox::SortedL1{Vector2d(1, 2)}, contains("must not rise"));
  CHECK_THROWS_WITH(prox::PowerCone{1}, contains("alpha is 1"));
  CHECK_THROWS_WITH((prox::HalfSpace{Vector2d(0, 0), -1}), contains("no x has"));
  CHECK_THROWS_WITH(precomposed(prox::L1{}, Vector2d(1, 0)), contains("nonzero"));
  CHECK_THROWS_WITH(separable_sum(Part{prox::L1{}}), contains("needs its size"));
}

TEMPLATE_TEST_CASE("a function with a vector has no default, and says so to a tuple", "",
                   prox::L1<Eigen::VectorXd>, prox::Hinge<Eigen::VectorXd>, prox::Logistic<Eigen::VectorXd>,
                   prox::Point<Eigen::VectorXd>, prox::PositivePart<Eigen::VectorXd>,
                   prox::SquaredHinge<Eigen::VectorXd>) {
  STATIC_REQUIRE_FALSE(std::is_default_constructible_v<std::tuple<TestType, int>>);
}
