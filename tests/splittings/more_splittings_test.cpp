// Splittings with a smooth term, with diagonal steps or with many operators, and Anderson acceleration.
#include <minty/minty.hpp>

#include "support/catch.hpp"
#include "support/problems.hpp"

using namespace minty;
using namespace minty::test;

namespace {

/// The driver tests firm nonexpansiveness only of splittings that it does not trust.
template <class S>
struct WithoutTrust : S {
  static constexpr Traits traits{};
};

void check_splitting(auto splitting, const VectorXd& solution) {
  const auto result = solve(splitting, {.tolerance = 1e-10});
  REQUIRE(result.status == Status::converged);
  CHECK((result.x - solution).norm() < 1e-7);

  const auto tested =
      solve(WithoutTrust<decltype(splitting)>{splitting}, Kim{}, 10 * gaussian(result.state.size(), 1),
            {.tolerance = 0, .max_iterations = 200, .check_interval = 1});
  CHECK(tested.status == Status::iteration_limit);
}

}  // namespace

TEST_CASE("each splitting solves a lasso, and is firmly nonexpansive") {
  const PlantedLasso p(30, 11, 1);
  const prox::LeastSquares loss{p.a, p.b};
  const prox::L1 half{p.weight / 2};
  check_splitting(forward_backward(prox::L1{p.weight}, loss), p.x);
  check_splitting(davis_yin(half, half, loss, 1.99 / loss.lipschitz()), p.x);
  check_splitting(condat_vu(half, Identity(11, 2), prox::L1{p.weight / 4}, loss), p.x);
  check_splitting(
      condat_vu(half, Identity(11, 2), prox::L1{p.weight / 4}, loss, {.primal_step = 1.9 / loss.lipschitz()}),
      p.x);
  check_splitting(consensus(std::tuple{half, loss, half}), p.x);
  CHECK_THROWS_WITH(forward_backward(half, loss, 3 / loss.lipschitz()), contains("must be < 2"));
}

TEST_CASE("Davis-Yin and forward-backward shorten the move of their formula by 1 − λL/4") {
  const PlantedLasso p(30, 11, 1);
  const prox::LeastSquares loss{p.a, p.b};
  const VectorXd y = gaussian(11, 2);
  const auto check = [&](const auto& splitting, const VectorXd& u, double product) {
    const double step = product / loss.lipschitz();
    const VectorXd gradient = p.a.transpose() * (p.a * u - p.b);
    const VectorXd w = soft_threshold(2 * u - y - step * gradient, 0.3 * step);
    CHECK((solve(splitting, y, {.max_iterations = 1}).state - y - (1 - product / 4) * (w - u)).norm() <
          1e-12);
  };
  const double step = 0.5 / loss.lipschitz();
  check(davis_yin(prox::L1{0.7}, prox::L1{0.3}, loss, step), soft_threshold(y, 0.7 * step), 0.5);
  check(forward_backward(prox::L1{0.3}, loss), y, 1.8);
  // With no L, the move is shortened as for the longest valid step.
  const auto unknown = make_forward([](const VectorXd& x, VectorXd& out) { out = x; });
  CHECK(
      (solve(forward_backward(prox::Zero{}, unknown, 1.0), ProximalPoint{}, y, {.max_iterations = 1}).state -
       y / 2)
          .norm() < 1e-15);
}

TEST_CASE("Condat-Vũ shortens the move of its formula by the most that its steps can need") {
  const PlantedLasso p(30, 11, 1);
  const prox::LeastSquares loss{p.a, p.b};
  const VectorXd y = gaussian(22, 2);
  for (const PdhgOptions& steps : {PdhgOptions{}, {.primal_step = 1.5 / loss.lipschitz()}}) {
    auto splitting = condat_vu(prox::L1{0.3}, Identity(11, 2), prox::L1{0.7}, loss, steps);
    const VectorXd image = solve(splitting, y, {.max_iterations = 1}).state;
    const double tau = splitting.primal_step();
    const double sigma = splitting.dual_step();
    CHECK(tau == Approx(steps.primal_step.value_or(tau)));
    const VectorXd u = y.head(11);
    const VectorXd gradient = p.a.transpose() * (p.a * u - p.b);
    VectorXd full(22);
    full.head(11) = soft_threshold(u - tau * (2 * y.tail(11) + gradient), 0.3 * tau);
    full.tail(11) = (y.tail(11) + 2 * sigma * (2 * full.head(11) - u)).cwiseMax(-0.7).cwiseMin(0.7);
    const double share = (image - y).norm() / (full - y).norm();
    CHECK((image - y - share * (full - y)).norm() < 1e-12);
    const double longest = 1 - loss.lipschitz() / (4 * (1 / tau - 4 * sigma));
    CHECK(share <= longest);
    CHECK(share > longest - 0.01);
  }
}

TEST_CASE("diagonal ADMM takes the step of its formula, and measures it by its penalties") {
  const MatrixXd k = gaussian(4, 3, 1);
  const VectorXd centre = gaussian(3, 2);
  const VectorXd v = gaussian(7, 3);
  const prox::Box box{-0.5, 0.5};
  auto splitting = diagonal_admm(prox::SquaredDistance{centre, 2.0}, box, SparseXd(k.sparseView()), box);
  const auto result = solve(splitting, ProximalPoint{}, v, {.max_iterations = 1});
  MatrixXd stacked = MatrixXd::Identity(7, 3);
  stacked.bottomRows(4) = k;
  const VectorXd z = v.cwiseMax(-0.5).cwiseMin(0.5);
  const VectorXd move = stacked * result.x - z;
  const VectorXd force = splitting.penalties().cwiseProduct(move + v - z);
  CHECK((2 * (result.x - centre) + stacked.transpose() * force).norm() < 1e-12);
  CHECK((result.state - v - move).norm() < 1e-12);
  CHECK(result.residual == Approx(std::sqrt(splitting.penalties().dot(move.cwiseAbs2()))));
}

TEST_CASE("consensus over a list finds the median") {
  std::vector<decltype(translated(prox::L1{}, 0.0))> distances;
  for (const double point : {5.0, -1.0, 2.0, 40.0, 0.0}) distances.push_back(translated(prox::L1{}, point));
  auto splitting = consensus(distances, {.size = 1});
  const auto result = solve(splitting);
  CHECK(result.x[0] == Approx(2));
  CHECK(solve(splitting, splitting.state_from(result.x, result.dual), {.tolerance = 1e-6}).iterations == 1);
  CHECK_THROWS_WITH(consensus(distances), contains("needs the size"));
}

TEST_CASE("diagonal steps undo a bad scaling, and given ones are the steps taken") {
  const PlantedLasso p(30, 11, 2);
  const VectorXd units = VectorXd::LinSpaced(11, -4, 4).array().exp();
  const MatrixXd k = p.a * units.asDiagonal();
  const prox::L1 f{p.weight * units};
  const prox::SquaredDistance g{p.b};
  const auto result = solve(diagonal_pdhg(f, k, g));
  CHECK((units.cwiseProduct(result.x) - p.x).norm() < 1e-5);
  CHECK((result.dual - (p.a * p.x - p.b)).norm() < 1e-5);
  // A map that hides its entries keeps one step for each side.
  CHECK(5 * result.iterations < solve(pdhg(f, scaled_map(k, 1.0), g)).iterations);

  const VectorXd tau = 0.1 * units.cwiseAbs2().cwiseInverse();
  const VectorXd sigma = VectorXd::LinSpaced(30, 0.1, 1);
  const auto given = diagonal_pdhg(prox::L1{0.0 * units}, k, g, tau, sigma);
  const auto step = solve(given, given.state_from(VectorXd::Zero(11), p.b), {.max_iterations = 1});
  CHECK((step.x + tau.cwiseProduct(k.transpose() * p.b)).norm() < 1e-12);
  const VectorXd ascended = p.b + sigma.cwiseProduct(2 * (k * step.x) - p.b);
  CHECK((step.dual.array() * (1 + sigma.array()) - ascended.array()).matrix().norm() < 1e-12);

  // Pock and Chambolle's steps are as one over the sums of |K|.
  const auto chosen = diagonal_pdhg(f, k, g);
  const VectorXd columns = chosen.primal_step().cwiseProduct(k.cwiseAbs().colwise().sum().transpose());
  const VectorXd rows = chosen.dual_step().cwiseProduct(k.cwiseAbs().rowwise().sum());
  CHECK(columns.minCoeff() == Approx(columns.maxCoeff()));
  CHECK(rows.minCoeff() == Approx(rows.maxCoeff()));
}

TEST_CASE("the error that frb_resolvent certifies is c‖v‖, and within its tolerance") {
  // With A = 0, the regularised sum has the one member v = Bx + (x − y)/c.
  const MatrixXd m = monotone_matrix(5, 1);
  const VectorXd q = gaussian(5, 2);
  const auto splitting = frb_resolvent(prox::Box{-infinity, infinity}, Affine{m, q}, 3.0);
  for (const auto& step : iterate(splitting, Restarted{Kim{}}, {.inner = {Criterion::absolute}})) {
    const VectorXd field = m * step.x() + q;
    REQUIRE(step.inner_error() == Approx((3 * field + step.x() - step.query()).norm()));
    REQUIRE(step.inner_error() <= std::pow(step.count() + 1, -4));
    if (step.count() == 20) break;
  }
}

TEST_CASE("Anderson solves an affine problem in about as many steps as it has unknowns") {
  const auto splitting = inclusion(Affine{monotone_matrix(6, 1), gaussian(6, 2)}, 0.2);
  const Options options{.tolerance = 1e-10, .check_interval = 1};
  const auto result = solve(splitting, Anderson{.memory = 50}, options);
  CHECK(result.status == Status::converged);
  CHECK(result.iterations <= 12);
  CHECK(5 * solve(splitting, Anderson{.memory = 4}, options).iterations <
        solve(splitting, ProximalPoint{}, options).iterations);
}

TEST_CASE("Anderson converges wherever the plain iteration does") {
  // One variable, and moves that do not change for a long time: a singular history.
  for (const double start : {0.0, 3.0, -500.0}) {
    const auto result = solve(inclusion(prox::Huber{0.01}, 5.0), Anderson{}, VectorXd::Constant(1, start));
    CHECK(result.status == Status::converged);
    CHECK(std::abs(result.x[0]) < 1e-7);
  }
  for (unsigned seed = 0; seed < 10; ++seed) {
    const MatrixXd k = gaussian(10, 25, seed);
    const auto splitting =
        pdhg(prox::L1{0.5 * VectorXd::Ones(25)}, k, prox::SquaredDistance{gaussian(10, seed + 100)});
    const auto plain = solve(splitting, ProximalPoint{});
    const auto result =
        solve(splitting, Anderson{.memory = 1 + seed}, {.max_iterations = 2 * plain.iterations});
    CHECK(result.status == Status::converged);
    CHECK((result.x - plain.x).norm() < 1e-4);
  }
}
