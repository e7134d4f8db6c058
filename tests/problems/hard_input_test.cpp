// Extreme units, the smallest sizes, a very long run, and solves side by side. A solver may fail to converge,
// but it must not say that it has.
#include <future>
#include <minty/minty.hpp>
#include <minty/problems/linear_program.hpp>
#include <minty/problems/quadratic_program.hpp>
#include <minty/problems/regression.hpp>
#include <minty/problems/tv_denoising.hpp>

#include "support/catch.hpp"
#include "support/problems.hpp"

using namespace minty;
using namespace minty::test;

TEST_CASE("a lasso in any units is solved, or not called converged") {
  const double of_matrix = GENERATE(1e-8, 1.0, 1e8);
  const double of_solution = GENERATE(1e-8, 1.0, 1e8);
  CAPTURE(of_matrix, of_solution);
  const PlantedLasso p(20, 8, 3);
  const MatrixXd a = of_matrix * p.a;
  const VectorXd b = of_matrix * of_solution * p.b;
  const double weight = of_matrix * of_matrix * of_solution * p.weight;
  const auto error = [&](const VectorXd& x) { return (x / of_solution - p.x).norm(); };

  const Options relative{.tolerance = 0, .relative_tolerance = 1e-10, .max_iterations = 3000};
  const auto split = solve(douglas_rachford(prox::LeastSquares{a, b}, prox::L1{weight}), relative);
  CHECK((split.status == Status::converged && error(split.x) < 1e-5));
  const RegressionResult fit = solve(LinearRegression(a, b, {.l1 = weight}), {.tolerance = 1e-12});
  CHECK((fit.status == Status::converged && error(fit.x) < 1e-5));
}

TEST_CASE("a program in any units is solved") {
  const double of_cost = GENERATE(1e-8, 1.0, 1e8);
  const double of_rows = GENERATE(1e-8, 1.0, 1e8);
  const double of_x = GENERATE(1e-8, 1.0, 1e8);
  CAPTURE(of_cost, of_rows, of_x);
  // The least of −x − 2y, with x + y ≤ 4, x + 3y ≤ 6 and x, y ≥ 0, is −5.
  const Model model{.cost = of_cost * VectorXd{{-1, -2}},
                    .A = of_rows * MatrixXd{{1, 1}, {1, 3}},
                    .row_upper = of_rows * of_x * VectorXd{{4, 6}},
                    .lower = VectorXd::Zero(2)};
  const Options options{.tolerance = 1e-8, .max_iterations = 5000};
  for (const ProgramResult& r :
       {solve(LinearProgram(model), options), solve(QuadraticProgram(model), options)}) {
    CHECK(r.status == Status::converged);
    CHECK(r.objective / (of_cost * of_x) == Approx(-5).epsilon(1e-6));
    CHECK((model.A * r.x - model.row_upper).maxCoeff() <= 1e-7 * model.row_upper.norm());
    CHECK((r.x / of_x - Vector2d{3, 1}).norm() < 1e-6);
  }
}

TEST_CASE("denoising is the same in any units") {
  const MatrixXd image = gaussian(9, 7, 1);
  const TvResult<> plain = solve(TvDenoising{image, 0.5}, {.tolerance = 1e-8});
  for (const double unit : {1e-8, 1e8}) {
    const TvResult<> scaled = solve(TvDenoising{unit * image, unit * 0.5}, {.tolerance = 1e-8});
    CHECK((scaled.status == Status::converged && (scaled.x / unit - plain.x).norm() < 1e-3));
  }
}

TEST_CASE("ready problems with one unknown, or none") {
  for (const Index size : {0, 1}) {
    const TvResult<> image = solve(TvDenoising{MatrixXd::Ones(size, size), 0.5});
    CHECK((image.status == Status::converged && image.x == MatrixXd::Ones(size, size)));
    const RegressionResult fit = solve(LinearRegression(MatrixXd::Ones(2, size), Vector2d{1, 3}, {.l1 = 2}));
    CHECK((fit.status == Status::converged && fit.objective == Approx(size == 0 ? 5 : 4)));
  }
}

TEST_CASE("ten million iterations in float stay finite, and keep Kim's bound up to rounding") {
  const Eigen::Vector2f centre{3, 0.5F};
  auto splitting = inclusion(prox::SquaredDistance{centre}, 1e-3);
  const auto result =
      solve(splitting, Kim{}, {.tolerance = 0, .max_iterations = 10'000'000, .check_interval = 100'000},
            [](const auto& /*step*/) { return Verdict(); });
  CHECK(result.status == Status::iteration_limit);
  CHECK(result.residual <= centre.norm() * (1e-7 + 4 * detail::epsilon<float>));
  CHECK((result.x - centre).norm() < 1e-2);
}

TEST_CASE("separate objects solve on several threads at once, to the same bits") {
  const PlantedLasso p(60, 40, 5);
  const auto splitting = douglas_rachford(prox::LeastSquares{p.a, p.b}, prox::L1{p.weight});
  const Model model{.P = p.a.transpose() * p.a, .cost = p.x, .A = p.a, .row_upper = p.b.cwiseAbs()};
  const auto work = [&] {
    VectorXd all(120);
    all << solve(splitting).x, solve(QuadraticProgram(model)).x,
        solve(LinearRegression(p.a, p.b, {.l1 = p.weight})).x;
    return all;
  };
  std::array<std::future<VectorXd>, 4> runs;
  for (auto& run : runs) run = std::async(std::launch::async, work);
  const VectorXd alone = work();
  for (auto& run : runs) CHECK(run.get() == alone);
}
