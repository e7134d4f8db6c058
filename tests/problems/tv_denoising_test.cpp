// Total-variation denoising, and the single-pass step that it runs on.
#include <minty/linear/make_linear_map.hpp>
#include <minty/operators/l1.hpp>
#include <minty/policies/symplectic.hpp>
#include <minty/problems/tv_denoising.hpp>

#include "support/catch.hpp"
#include "support/problems.hpp"

using namespace minty;
using namespace minty::test;

TEST_CASE("an edge loses weight/width of its height on each side") {
  MatrixXd image = MatrixXd::Zero(13, 10);
  image.rightCols(6).setOnes();
  MatrixXd expected = MatrixXd::Constant(13, 10, 0.3 / 4);
  expected.rightCols(6).setConstant(1 - 0.3 / 6);
  const double optimum = (expected - image).squaredNorm() / 2 + 0.3 * 13 * (1 - 0.3 / 6 - 0.3 / 4);
  for (const bool transposed : {false, true}) {
    const auto turned = [&](const MatrixXd& matrix) {
      return transposed ? MatrixXd(matrix.transpose()) : matrix;
    };
    const auto result = solve(TvDenoising{turned(image), 0.3}, {.tolerance = 1e-10}, [&](const auto& step) {
      REQUIRE(step.objective() <= optimum * (1 + step.gap()) + 1e-12);
    });
    CHECK(result.status == Status::converged);
    CHECK(result.objective == Approx(optimum).epsilon(1e-10));
    CHECK((result.x - turned(expected)).norm() < 1e-4);
  }
}

TEST_CASE("an image with nothing to remove comes back as it is") {
  for (const auto& [image, weight] :
       {std::pair{MatrixXd(0, 0), 1.0}, std::pair{gaussian(1, 1, 1), 1.0}, std::pair{gaussian(9, 7, 2), 0.0},
        std::pair{MatrixXd(MatrixXd::Constant(9, 7, 0.3)), 1.0}}) {
    const auto result = solve(TvDenoising{image, weight});
    CHECK(result.status == Status::converged);
    CHECK(result.x == image);
  }
  CHECK_THROWS_WITH(TvDenoising(gaussian(2, 2, 3), -1), contains("weight is -1"));
  CHECK_THROWS_WITH(TvDenoising(gaussian(2, 2, 3) * infinity, 1), contains("at row 0, column 0"));
}

TEST_CASE("the single pass gives the iterates of two passes, and the same bits on any number of threads") {
  const Gradient2d gradient(131, 127);
  const auto opaque = make_linear_map(
      gradient.rows(), gradient.cols(), [&](const VectorXd& x, VectorXd& out) { gradient.apply(x, out); },
      [&](const VectorXd& y, VectorXd& out) { gradient.apply_adjoint(y, out); });
  const prox::SquaredDistance fit{gaussian(gradient.cols(), 4)};
  const auto compare = [&](const auto& penalty) {
    const auto run = [&](const auto& map, int threads) {
      return solve(pdhg(fit, map, penalty, {.primal_step = 0.2, .dual_step = 0.6}), Symplectic{},
                   {.max_iterations = 8, .threads = threads});
    };
    const auto single = run(gradient, 1);
    const auto general = run(opaque, 1);
    CHECK((single.state - general.state).norm() < 1e-11);
    CHECK(single.residual == Approx(general.residual).epsilon(1e-11));
    for (const int threads : {2, 3}) {
      const auto parallel = run(gradient, threads);
      CHECK((parallel.state == single.state && parallel.residual == single.residual));
    }
    const auto parallel = run(opaque, 3);
    CHECK((parallel.state == general.state && parallel.residual == general.residual));
  };
  compare(prox::PointwiseL2<2>{0.4});
  compare(prox::L1{0.4});
}
