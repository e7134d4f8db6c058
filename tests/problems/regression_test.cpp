// The lasso, the elastic net and sparse logistic regression, against their optimality conditions.
#include <minty/problems/regression.hpp>

#include "support/catch.hpp"
#include "support/problems.hpp"

using namespace minty;
using namespace minty::test;

namespace {

constexpr Options small_gap{.tolerance = 1e-10};

/// How far 0 is from the subdifferential, relative to the size of the gradient at zero.
double violation(const MatrixXd& x, const VectorXd& y, const RegressionTerms& terms,
                 const RegressionResult& fit, bool logistic) {
  const Eigen::ArrayXd t = (x * fit.x).array() + fit.intercept;
  const VectorXd slope =
      logistic ? VectorXd(-y.array() / (1 + (y.array() * t).exp())) : VectorXd(t - y.array());
  const Eigen::ArrayXd gradient = x.transpose() * slope + terms.l2 * fit.x;
  const Eigen::ArrayXd excess =
      (fit.x.array() == 0)
          .select((gradient.abs() - terms.l1).max(0), (gradient + terms.l1 * fit.x.array().sign()).abs());
  return (excess.maxCoeff() + (terms.intercept ? std::abs(slope.sum()) : 0)) /
         (1 + (x.transpose() * y).cwiseAbs().maxCoeff());
}

void check_both_losses(const MatrixXd& x, const RegressionTerms& terms, unsigned seed = 1) {
  const VectorXd y =
      x * gaussian(x.cols(), seed) / (1 + x.rowwise().norm().mean()) + gaussian(x.rows(), seed + 1);
  const RegressionResult linear = solve(LinearRegression(x, y, terms), small_gap);
  CHECK(linear.status == Status::converged);
  CHECK(violation(x, y, terms, linear, false) < 1e-5);
  const VectorXd labels = y.cwiseSign();
  const RegressionResult logistic =
      solve(LogisticRegression(SparseXd(x.sparseView()), labels, terms), small_gap);
  CHECK(logistic.status == Status::converged);
  CHECK(violation(x, labels, terms, logistic, true) < 1e-5);
}

}  // namespace

TEST_CASE("each shape and penalty is fitted") {
  const MatrixXd x = GENERATE(gaussian(20, 60, 1), gaussian(200, 8, 2), MatrixXd(sparse_gaussian(30, 90, 3)),
                              MatrixXd(sparse_gaussian(400, 12, 4)));
  for (const RegressionTerms& terms : {RegressionTerms{.l1 = 0.3},
                                       {.l1 = 0.3, .intercept = true},
                                       {.l1 = 0.3, .l2 = 2},
                                       {.l2 = 2, .intercept = true}}) {
    check_both_losses(x, terms);
  }
}

TEST_CASE("large sparse data take conjugate gradients") {
  MatrixXd x = MatrixXd::Identity(900, 1000);
  x.diagonal(1) = gaussian(900, 1);
  x.diagonal(70) = gaussian(900, 2);
  check_both_losses(x, {.l1 = 0.02});
}

TEST_CASE("duplicate, constant and zero columns, and units of any size") {
  MatrixXd x = gaussian(GENERATE(5, 80), 8, 5);
  x.col(1) = x.col(0);
  x.col(2).setConstant(3);
  x.col(3).setZero();
  x.col(4) *= 1e3;
  x.col(5) *= 1e-3;
  for (const bool intercept : {false, true}) check_both_losses(x, {.l1 = 0.1, .intercept = intercept});
}

TEST_CASE("a planted lasso is recovered with exact zeros, and a single sample is fitted") {
  const PlantedLasso p(40, 15, 6);
  const RegressionResult fit = solve(LinearRegression(p.a, p.b, {.l1 = p.weight}), {.tolerance = 1e-13});
  CHECK((fit.x - p.x).norm() < 1e-5);
  CHECK(((fit.x.array() == 0) == (p.x.array() == 0)).all());
  const RegressionResult single =
      solve(LinearRegression(MatrixXd{{1, 2}}, VectorXd::Constant(1, 5), {.l1 = 2}), small_gap);
  CHECK((single.x - Vector2d{0, 2}).norm() < 1e-4);
}

TEST_CASE("with no penalty the fit is the plain one, or has no minimiser") {
  check_both_losses(gaussian(200, 5, 7), {.intercept = true});
  const MatrixXd wide = gaussian(6, 20, 8);
  const VectorXd y = gaussian(6, 9);
  const RegressionResult exact = solve(LinearRegression(wide, y, {}));
  CHECK((exact.status == Status::converged && (wide * exact.x - y).norm() < 1e-10));
  CHECK(solve(LogisticRegression(wide, y.cwiseSign(), {})).status == Status::unbounded);
  CHECK(solve(LogisticRegression(wide, VectorXd::Ones(6), {.l1 = 1, .intercept = true})).status ==
        Status::unbounded);
  CHECK(solve(LogisticRegression(wide, y.cwiseSign(), {.l1 = 1e-3})).status == Status::converged);
}

TEST_CASE("a path begins where every weight is zero, and its warm starts reach the cold optima") {
  const MatrixXd x = gaussian(30, 50, 10);
  const VectorXd labels = (gaussian(30, 11).array() + 0.5).sign();
  LogisticRegression problem(x, labels, {.l1 = 0.05, .intercept = true});
  const auto weights_at = [&](double l1) {
    return solve(LogisticRegression(x, labels, {.l1 = l1, .intercept = true}), small_gap);
  };
  CHECK(weights_at(1.001 * problem.largest_l1()).x.isZero(0));
  CHECK_FALSE(weights_at(0.999 * problem.largest_l1()).x.isZero(0));
  const std::vector<PathPoint> path = regularisation_path(problem, 6);
  REQUIRE(path.size() == 6);
  CHECK(path.back().l1 == 0.05);
  for (const auto& [l1, fit] : path) CHECK(fit.objective == Approx(weights_at(l1).objective).epsilon(1e-6));
}

TEST_CASE("at the largest l1 itself every weight is zero") {
  const auto check = [](auto problem, double intercept, double objective) {
    const RegressionResult first = regularisation_path(problem, 2)[0].fit;
    CHECK(first.status == Status::converged);
    CHECK(first.x.isZero(0));
    CHECK(first.intercept == Approx(intercept));
    CHECK(first.objective == Approx(objective));
  };
  for (unsigned seed = 0; seed < 8; ++seed) {
    const MatrixXd x = gaussian(100, 5, seed);
    VectorXd y = gaussian(100, 1, seed + 10);
    if (seed % 2 == 1) y[0] = 1e9;
    check(LinearRegression(x, y, {.l1 = 0.1, .intercept = true}), y.mean(),
          (y.array() - y.mean()).square().sum() / 2);
    y.setOnes().head(20).setConstant(-1);
    check(LogisticRegression(x, y, {.l1 = 0.1, .intercept = true}), std::log(4),
          80 * std::log(1.25) + 20 * std::log(5));
  }
}

TEST_CASE("wrong data for a regression are refused") {
  const MatrixXd x = gaussian(2, 2, 1);
  CHECK_THROWS_WITH(LinearRegression(x, VectorXd::Ones(3), {}), contains("the targets has size 3"));
  CHECK_THROWS_WITH(LinearRegression(MatrixXd(x * infinity), VectorXd::Ones(2), {}),
                    contains("at row 0, column 0"));
  CHECK_THROWS_WITH(LinearRegression(x, VectorXd::Ones(2), {.l1 = -1}), contains("l1 is -1"));
  CHECK_THROWS_WITH(LogisticRegression(x, VectorXd::Zero(2), {}), contains("-1 or 1"));
}
