// The loop allocates nothing; with fixed sizes the whole solve allocates nothing.
#include <minty/minty.hpp>
#include <minty/problems/tv_denoising.hpp>

#include "support/allocation_count.hpp"
#include "support/catch.hpp"
#include "support/problems.hpp"

using namespace minty;
using namespace minty::test;

namespace {

/// Counts from the first evaluation to the last, restarts and new factorisations included.
void check_loop(auto&& solvable) {
  std::size_t first = 0;
  std::size_t last = 0;
  const auto result =
      solve(solvable, Restarted{Kim{}}, {.tolerance = 0, .max_iterations = 60},
            [&](const auto& step) { (step.count() == 1 ? first : last) = allocation_count(); });
  CHECK(result.restarts >= 2);
  CHECK(last == first);
}

}  // namespace

TEST_CASE("the counter sees Eigen and the standard library allocate") {
  const std::size_t before = allocation_count();
  const VectorXd vector = gaussian(100, 1);
  const std::string text = std::to_string(vector.sum()) + std::string(100, 'x');
  CHECK(allocation_count() >= before + 2);
  CHECK(text.size() > 100);
}

TEST_CASE("the loop allocates nothing") {
  const MatrixXd a = gaussian(150, 200, 1);
  const SparseXd sparse = sparse_gaussian(150, 200, 2);
  const VectorXd b = gaussian(150, 3);
  const MatrixXd skew = a.leftCols(150) - a.leftCols(150).transpose();
  check_loop(douglas_rachford(prox::LeastSquares{a, b}, prox::L1{0.1}));
  check_loop(admm(prox::LeastSquares{sparse, b}, sparse_gaussian(90, 200, 4), prox::L1{0.1}));
  check_loop(pdhg(prox::L1{1.0}, sparse, prox::Point{b}));
  check_loop(alm(prox::SquaredDistance{0.0}, a, b));
  check_loop(frb_resolvent(prox::Box{-1, 1}, Affine{skew, b}));
  check_loop(TvDenoising{a, 0.5});
}

TEST_CASE("with fixed sizes the whole solve allocates nothing") {
  const Eigen::Matrix<double, 2, 3> a{{1, 2, 3}, {-1, 0, 2}};
  const Vector2d b{1, 2};
  const std::size_t before = allocation_count();
  const auto lasso = solve(douglas_rachford(prox::LeastSquares{a, b}, prox::L1{0.1}));
  const auto pursuit = solve(pdhg(prox::L1{1.0}, a, prox::Point{b}));
  const std::size_t after = allocation_count();
  CHECK(after == before);
  CHECK(lasso.status == Status::converged);
  CHECK(pursuit.status == Status::converged);
}
