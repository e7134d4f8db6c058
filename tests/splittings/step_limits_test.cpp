// A step past the limit of the theory is refused, or the run says so. It never diverges in silence.
#include <Eigen/SVD>
#include <minty/minty.hpp>

#include "support/catch.hpp"
#include "support/problems.hpp"

using namespace minty;
using namespace minty::test;

TEST_CASE("a known L leaves no slack") {
  const prox::SquaredDistance distance{gaussian(4, 1), 3.0};
  for (const double product : {2.000001, 2.01, 2.03}) {
    CHECK_THROWS_WITH(forward_backward(prox::Zero{}, distance, product / 3), contains("must be < 2"));
    CHECK_THROWS_WITH(davis_yin(prox::L1{}, prox::Zero{}, scaled(distance, 2.0), product / 6),
                      contains("must be < 2"));
    CHECK_THROWS_WITH(
        condat_vu(prox::Zero{}, Identity(4), prox::L1{}, distance, {.primal_step = product / 3}),
        contains("primal_step"));
  }
  CHECK_NOTHROW(forward_backward(prox::Zero{}, distance, 2.0 / 3));
}

TEST_CASE("an estimated L refuses no valid step, and passes no divergent one") {
  const MatrixXd a = gaussian(9, 5, 2);
  const VectorXd x = gaussian(5, 3);
  const prox::LeastSquares loss{a, a * x};
  const double lipschitz = std::pow(Eigen::JacobiSVD<MatrixXd>(a).singularValues()[0], 2);
  CHECK((solve(forward_backward(prox::Zero{}, loss, 1.9999 / lipschitz)).x - x).norm() < 1e-5);
  CHECK_THROWS_WITH(forward_backward(prox::Zero{}, loss, 2.001 / lipschitz), contains("must be < 2"));
  CHECK(solve(forward_method(loss, 1.01 / lipschitz), Kim{}).status == Status::not_monotone);

  // The curvature is exact, but shares the margin of the estimate. So this step gets past the constructor.
  auto ridge = forward_backward(prox::Zero{}, plus_quadratic(loss, 9 * lipschitz), 0.201 / lipschitz);
  CHECK(solve(ridge, Kim{}).status == Status::not_monotone);
}

TEST_CASE("PDHG takes steps up to τσ‖K‖² = 1, and chooses them just below") {
  const auto product = [](const PdhgOptions& steps) {
    const auto splitting = pdhg(prox::L1{}, Identity(3, 2), prox::L1{}, steps);
    return 4 * splitting.primal_step() * splitting.dual_step();
  };
  CHECK(product({.primal_step = 0.25, .dual_step = 0.999}) == Approx(0.999));
  CHECK_THROWS_WITH(product({.primal_step = 0.25, .dual_step = 1}), contains("must be < 1"));
  for (const PdhgOptions& steps : {PdhgOptions{}, {.primal_step = 3}, {.dual_step = 3}})
    CHECK(product(steps) == Approx(0.99).margin(0.005));

  // A matrix, whose norm of 2 is estimated.
  const MatrixXd k = MatrixXd::Ones(2, 2);
  const prox::SquaredDistance g{gaussian(2, 1)};
  CHECK_NOTHROW(pdhg(prox::L1{1.0}, k, g, {.primal_step = 0.25, .dual_step = 0.999}));
  CHECK_THROWS_WITH(pdhg(prox::L1{1.0}, k, g, {.primal_step = 0.25, .dual_step = 1.001}),
                    contains("must be < 1"));
}
