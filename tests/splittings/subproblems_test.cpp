// The ways that ADMM and ALM solve their subproblems, their multipliers, and their warm starts.
#include <minty/minty.hpp>

#include "support/catch.hpp"
#include "support/problems.hpp"

using namespace minty;
using namespace minty::test;

namespace {

constexpr Options tight{.tolerance = 1e-11};

/// The optimality conditions of min ½‖Ax − b‖² + weight·‖Kx‖₁.
void check_optimal(const auto& result, const MatrixXd& a, const VectorXd& b, const MatrixXd& k,
                   double weight) {
  REQUIRE(result.status == Status::converged);
  const VectorXd image = k * result.x;
  CHECK((a.transpose() * (a * result.x - b) + k.transpose() * result.dual).norm() < 1e-7);
  CHECK(result.dual.cwiseAbs().maxCoeff() <= weight + 1e-9);
  CHECK(result.dual.dot(image) == Approx(weight * image.lpNorm<1>()).margin(1e-7));
  CHECK((result.z - image).norm() < 1e-7);
}

void check_warm_start(auto& splitting, const auto& result) {
  CHECK(solve(splitting, result.state, {.tolerance = 1e-8}).iterations == 1);
  CHECK(solve(splitting, splitting.state_from(result.x, result.dual), {.tolerance = 1e-8}).iterations == 1);
}

}  // namespace

TEST_CASE("ADMM factorises a dense or a sparse quadratic, even a singular one") {
  const auto rows = GENERATE(40, 3);
  const SparseXd a = sparse_gaussian(rows, 20, 1);
  const SparseXd k = sparse_gaussian(12, 20, 2);
  const VectorXd b = gaussian(rows, 3);
  auto dense = admm(prox::LeastSquares{MatrixXd(a), b}, MatrixXd(k), prox::L1{0.3});
  const auto result = solve(dense, tight);
  check_optimal(result, a, b, k, 0.3);
  check_warm_start(dense, result);
  check_optimal(solve(admm(prox::LeastSquares{a, b}, k, prox::L1{0.3}), tight), a, b, k, 0.3);
}

TEST_CASE("ADMM takes two matrices, and a user's solver") {
  const MatrixXd a = gaussian(8, 5, 4);
  const MatrixXd b = -3 * MatrixXd::Identity(8, 8);
  const VectorXd c = gaussian(8, 5);
  const MatrixXd inverse = (a.transpose() * a).inverse() * a.transpose();
  const auto zero =
      make_subproblem([&](const VectorXd& target, double /*rho*/, VectorXd& x) { x = inverse * target; });
  const auto result = solve(admm(zero, a, prox::L1{1.0}, b, c), tight);
  REQUIRE(result.status == Status::converged);
  CHECK((a * result.x + b * result.z - c).norm() < 1e-8);
  CHECK((a.transpose() * result.dual).norm() < 1e-8);
  CHECK(3 * result.dual.cwiseAbs().maxCoeff() <= 1 + 1e-8);
  CHECK(3 * result.dual.dot(result.z) == Approx(result.z.lpNorm<1>()));
}

TEST_CASE("ALM projects onto an affine set, wide or tall") {
  const auto rows = GENERATE(4, 15);
  const MatrixXd a = gaussian(rows, 9, 6);
  const VectorXd b = a * gaussian(9, 7);
  const VectorXd centre = gaussian(9, 8);
  auto splitting = alm(prox::SquaredDistance{centre, 2.0}, a, b);
  const auto result = solve(splitting, {.tolerance = 1e-9});
  REQUIRE(result.status == Status::converged);
  CHECK((a * result.x - b).norm() < 1e-8);
  CHECK((2 * (result.x - centre) + a.transpose() * result.dual).norm() < 1e-8);
  check_warm_start(splitting, result);
}

TEST_CASE("Douglas-Rachford retunes a poor step, and keeps a given one") {
  const PlantedLasso p(30, 12, 9);
  const auto scale = GENERATE(1e-3, 1.0, 1e3);
  const MatrixXd a = scale * p.a;
  auto tuned = douglas_rachford(prox::LeastSquares{a, p.b}, prox::L1{scale * p.weight});
  auto copy = tuned;
  const double first_step = tuned.step();
  // A tolerance holds for both x and the forces, so it must suit the larger.
  const double larger = std::max(scale, 1 / scale);
  const auto result = solve(tuned, {.tolerance = 1e-10 * larger, .max_iterations = 400});
  REQUIRE(result.status == Status::converged);
  CHECK((scale * result.x - p.x).norm() < 1e-8);
  CHECK((result.dual / scale + p.subgradient).norm() < 1e-8);
  CHECK(copy.step() == first_step);
  CHECK(solve(tuned, tuned.state_from(result.x, result.dual), {.tolerance = 1e-8 * larger}).iterations == 1);

  const MatrixXd uneven = p.a * VectorXd::LinSpaced(12, -6, 0).array().exp().matrix().asDiagonal();
  auto retuned = douglas_rachford(prox::LeastSquares{uneven, p.b}, prox::L1{1e-6});
  const double estimate = retuned.step();
  auto kept = douglas_rachford(prox::LeastSquares{uneven, p.b}, prox::L1{1e-6}, estimate);
  const Index twice = 2 * solve(retuned).iterations;
  CHECK(twice < solve(kept, {.max_iterations = twice + 1}).iterations);
  CHECK(kept.step() == estimate);
}

TEST_CASE("PDHG gives the same answer for a dense, a sparse and a matrix-free map") {
  const SparseXd k = sparse_gaussian(25, 40, 10);
  const MatrixXd dense = k;
  const VectorXd b = gaussian(25, 11);
  const auto free = make_linear_map(
      25, 40, [&](const VectorXd& x, VectorXd& out) { out = dense * x; },
      [&](const VectorXd& y, VectorXd& out) { out = dense.transpose() * y; });
  const auto check = [&](auto splitting) {
    const auto result = solve(splitting, tight);
    REQUIRE(result.status == Status::converged);
    CHECK((result.dual - (dense * result.x - b)).norm() < 1e-8);
    const VectorXd subgradient = -dense.transpose() * result.dual;
    CHECK(subgradient.cwiseAbs().maxCoeff() <= 0.2 + 1e-8);
    CHECK(subgradient.dot(result.x) == Approx(0.2 * result.x.cwiseAbs().sum()));
    check_warm_start(splitting, result);
  };
  check(pdhg(prox::L1{0.2}, std::cref(dense), prox::SquaredDistance{b}));
  check(pdhg(prox::L1{0.2}, k, prox::SquaredDistance{b}, {.dual_step = 0.3}));
  check(pdhg(prox::L1{0.2}, free, prox::SquaredDistance{b}));
}

TEST_CASE("the smallest inputs solve") {
  const VectorXd centre = gaussian(3, 12);
  for (const MatrixXd& k : {MatrixXd(0, 3), MatrixXd(MatrixXd::Zero(2, 3))}) {
    const VectorXd b = VectorXd::Zero(k.rows());
    CHECK((solve(pdhg(prox::SquaredDistance{centre}, k, prox::L1{1.0})).x - centre).norm() < 1e-7);
    CHECK((solve(alm(prox::SquaredDistance{centre}, k, b)).x - centre).norm() < 1e-7);
    CHECK(solve(douglas_rachford(prox::LeastSquares{k, b}, prox::L1{1.0}), centre).x.norm() < 1e-7);
  }
  const auto empty =
      solve(douglas_rachford(prox::LeastSquares{MatrixXd(2, 0), gaussian(2, 1)}, prox::L1{1.0}));
  CHECK(empty.status == Status::converged);
}

TEST_CASE("FRB solves a game with a fixed step, and a field that is only locally Lipschitz by line search") {
  const MatrixXd m = rotation(2);
  const VectorXd x = Vector2d{0.5, -0.25};
  const auto game = solve(frb(prox::Box{-1, 1}, Affine{m, -m * x}), tight);
  CHECK(game.status == Status::converged);
  CHECK((game.x - x).norm() < 1e-10);

  const auto cubic = make_forward([](const VectorXd& v, VectorXd& out) { out = v.array().cube() - 8; });
  const auto root = solve(frb(prox::L1{7.0}, cubic, LineSearch{}), VectorXd::Constant(3, 100), tight);
  CHECK(root.status == Status::converged);
  CHECK((root.x.array() - 1).abs().maxCoeff() < 1e-10);
  const auto anchored =
      solve(frb_resolvent(prox::L1{7.0}, cubic), VectorXd::Constant(3, 100), {.tolerance = 1e-9});
  CHECK(anchored.status == Status::converged);
  CHECK((anchored.x.array() - 1).abs().maxCoeff() < 1e-7);
  CHECK(anchored.inner_iterations >= anchored.iterations);
}
