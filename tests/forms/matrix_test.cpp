// Variables that are matrices.
#include <minty/minty.hpp>

#include "support/allocation_count.hpp"
#include "support/catch.hpp"
#include "support/planted_forms.hpp"

using namespace minty;
using namespace minty::test;

TEST_CASE("every policy finds the nearest matrix of low rank, in its shape") {
  const NearestLowRank p(1);
  const auto nearest = douglas_rachford(prox::SquaredDistance{p.m}, prox::Nuclear{p.weight});
  for_each_policy([&](const auto& policy) {
    const auto result = solve(nearest, policy);
    static_assert(std::same_as<decltype(result.x), MatrixXd> &&
                  std::same_as<decltype(result.dual), MatrixXd>);
    CHECK(result.status == Status::converged);
    CHECK((result.x - p.x).norm() < 1e-6);
    CHECK((result.dual - (p.x - p.m)).norm() < 1e-6);
  });
}

TEST_CASE("a matrix that lies by rows gives the same entries") {
  const NearestLowRank p(2);
  const auto result =
      solve(douglas_rachford(prox::SquaredDistance{p.m.transpose()}, prox::Nuclear{p.weight}));
  CHECK((result.x - p.x.transpose()).norm() < 1e-6);
}

TEST_CASE("a matrix as the start gives the shape, to a user's operator too") {
  const NearestLowRank p(3);
  const auto near =
      make_resolvent([&](const auto& x, double step, auto& out) { out = (x + step * p.m) / (1 + step); });
  auto nearest = douglas_rachford(near, prox::Nuclear{p.weight});
  const MatrixXd zero = MatrixXd::Zero(6, 4);
  const auto cold = solve(nearest, zero);
  CHECK(cold.status == Status::converged);
  CHECK((cold.x - p.x).norm() < 1e-6);
  CHECK((cold.x + nearest.step() * cold.dual - cold.state).norm() < 1e-6);
  CHECK(solve(nearest, cold.state).iterations <= cold.iterations / 4);
  for (const auto& step : iterate(nearest, Restarted{Kim{}}, cold.state)) {
    CHECK((step.x() - p.x).norm() < 1e-6);
    break;
  }
}

TEST_CASE("the graphical lasso passes its optimality conditions") {
  const MatrixXd samples = gaussian(12, 4, 4);
  const MatrixXd covariance = samples.transpose() * samples / 12;
  const auto result = solve(douglas_rachford(prox::L1{0.2}, tilted(prox::NegativeLogDet{}, covariance)));
  REQUIRE(result.status == Status::converged);
  CHECK((result.x * (covariance + result.dual) - MatrixXd::Identity(4, 4)).norm() < 1e-6);
  CHECK(result.dual.cwiseAbs().maxCoeff() <= 0.2 + 1e-12);
  CHECK(result.dual.cwiseProduct(result.x).sum() == Approx(0.2 * result.x.cwiseAbs().sum()));
}

TEST_CASE("an image gives the bits of its flattened twin") {
  const MatrixXd image = gaussian(9, 7, 5);
  const VectorXd entries = image.reshaped();
  const Gradient2d gradient(9, 7);
  const auto shaped = solve(pdhg(prox::SquaredDistance{image}, gradient, prox::PointwiseL2<2>{0.3}));
  const auto flat = solve(pdhg(prox::SquaredDistance{entries}, gradient, prox::PointwiseL2<2>{0.3}));
  static_assert(std::same_as<decltype(flat.x), VectorXd>);
  REQUIRE(shaped.x.rows() == 9);
  CHECK(VectorXd(shaped.x.reshaped()) == flat.x);
  CHECK(shaped.dual == flat.dual);
}

TEST_CASE("a fixed-size matrix is solved with no allocation") {
  const Matrix2d centre{{3, -0.5}, {0.2, -2}};
  const std::size_t before = allocation_count();
  const auto result = solve(douglas_rachford(prox::L1{1}, prox::SquaredDistance{centre}));
  CHECK(allocation_count() == before);
  static_assert(std::same_as<decltype(result.x), Matrix2d>);
  CHECK((result.x - Matrix2d{{2, 0}, {0, -1}}).norm() < 1e-6);
}

TEST_CASE("least squares with a periodic convolution has an exact prox") {
  const MatrixXd b = gaussian(6, 5, 6);
  const Convolution2d blur(6, 5, gaussian(3, 3, 7), boundary::Periodic{});
  const prox::LeastSquares loss{blur, b};
  static_assert(!traits_of<decltype(loss)>.inexact);
  const MatrixXd x = gaussian(6, 5, 8);
  MatrixXd u = x;
  MatrixXd slope = x;
  loss.resolvent(x, 3, u);
  loss.apply(u, slope);
  CHECK((u + 3 * slope - x).norm() < 1e-12);
}

TEST_CASE("shapes that disagree, or are missing, are refused with their cause") {
  const NearestLowRank p(4);
  const auto nearest = douglas_rachford(prox::SquaredDistance{p.m}, prox::Nuclear{});
  CHECK_THROWS_WITH(solve(nearest, MatrixXd(p.m.transpose())),
                    contains("the start is 4 by 6, but must be 6 by 4"));
  CHECK_THROWS_WITH(douglas_rachford(prox::SquaredDistance{p.m}, prox::Nuclear{5, 5}),
                    contains("must have 25 entries"));
  CHECK_THROWS_WITH(douglas_rachford(prox::SquaredDistance{p.m}, prox::Nuclear{4, 6}),
                    contains("was given the sizes 4 by 6"));
  CHECK_THROWS_WITH(pdhg(prox::SquaredDistance{p.m}, Gradient2d(4, 6), prox::PointwiseL2<2>{}),
                    contains("was given the sizes 4 by 6"));
  CHECK_THROWS_WITH(product_map(Fourier2d(6, 4), Wavelet2d(4, 6)), contains("is 4 by 6, but must be 6 by 4"));
  CHECK_THROWS_WITH((prox::Box{p.m, MatrixXd(p.m.transpose())}), contains("is 4 by 6, but must be 6 by 4"));
  CHECK_THROWS_WITH(prox::Nuclear{}.value(VectorXd(p.m.reshaped())), contains("give it rows and cols"));
}
