// Beck and Teboulle's FISTA: its iterates, its bound, and backtracking in rounding and in odd units.
#include <functional>
#include <minty/core/iterate.hpp>
#include <minty/operators/l1.hpp>
#include <minty/operators/least_squares.hpp>
#include <minty/operators/make_operator.hpp>
#include <minty/policies/default_policy.hpp>
#include <minty/splittings/fista.hpp>

#include "support/allocation_count.hpp"
#include "support/catch.hpp"
#include "support/problems.hpp"

namespace minty::test::beck_teboulle {

/// One type for every smooth function, so that the loop is compiled once.
struct Smooth {
  using Vector = VectorXd;

  Index length;
  std::function<double(const VectorXd&)> value;
  std::function<void(const VectorXd&, VectorXd&)> apply;
  double constant = infinity;

  Index size() const { return length; }
  double lipschitz() const { return constant; }
};

/// weight/2·‖Ax − b‖² + offset.
Smooth squares(const MatrixXd& a, const VectorXd& b, double weight = 1, double offset = 0) {
  const prox::LeastSquares f{a, b};
  return {a.cols(), [=](const VectorXd& x) { return weight * f.value(x) + offset; },
          [=](const VectorXd& x, VectorXd& out) {
            f.apply(x, out);
            out *= weight;
          }};
}

/// Σ φ(x_i − centre_i).
Smooth sum_of(double (*phi)(double), double (*slope)(double), const VectorXd& centre) {
  return {centre.size(), [=](const VectorXd& x) { return (x - centre).unaryExpr(phi).sum(); },
          [=](const VectorXd& x, VectorXd& out) { out = (x - centre).unaryExpr(slope); }};
}

double lipschitz(const MatrixXd& a) {
  return prox::LeastSquares{a, VectorXd::Zero(a.rows()).eval()}.lipschitz();
}

using Observer = std::function<void(Index count, const VectorXd& x, double step)>;

/// Shows the first evaluations of a run with no restart.
void follow(const auto& splitting, const auto& policy, Index evaluations, const Observer& observer) {
  for (const auto& step : iterate(splitting, policy)) {
    observer(step.count(), step.x(), step.step_size());
    if (step.count() == evaluations) break;
  }
}

TEST_CASE("fista has the iterates of the textbook's FISTA and ISTA, with and without backtracking") {
  const PlantedLasso lasso(30, 25, GENERATE(1U, 2U));
  const bool backtracks = GENERATE(false, true);
  const bool accelerates = GENERATE(false, true);
  const Smooth f = squares(lasso.a, lasso.b);
  double step = backtracks ? 7 : 1 / lipschitz(lasso.a);
  const prox::L1 g{lasso.weight};
  const auto splitting = backtracks ? fista(f, g, Backtracking{.first_step = step}) : fista(f, g, step);

  VectorXd x = VectorXd::Zero(25);
  VectorXd y = x;
  double t = 1;
  const Observer compare = [&](Index /*count*/, const VectorXd& given, double given_step) {
    const VectorXd gradient = lasso.a.transpose() * (lasso.a * y - lasso.b);
    VectorXd next;
    for (;; step /= 2) {
      next = soft_threshold(y - step * gradient, step * lasso.weight);
      const VectorXd move = next - y;
      if (f.value(next) <= f.value(y) + gradient.dot(move) + move.squaredNorm() / (2 * step)) break;
    }
    const double before = std::exchange(t, accelerates ? (1 + std::sqrt(1 + 4 * t * t)) / 2 : 1);
    y = next + (before - 1) / t * (next - x);
    x = next;
    REQUIRE(given_step == step);
    REQUIRE((given - x).norm() <= 1e-12 * x.norm());
  };
  if (accelerates) {
    follow(splitting, GulerFirst{}, 25, compare);
    const Options unchecked{.tolerance = 0, .max_iterations = 25};
    CHECK((solve(splitting, GulerFirst{}, unchecked).x - x).norm() <= 1e-12 * x.norm());
  } else {
    follow(splitting, ProximalPoint{}, 25, compare);
  }
}

TEST_CASE("the objective of fista keeps its bound, which Nesterov's quadratic comes near") {
  const bool backtracks = GENERATE(false, true);
  // The largest share of the bound that a run reaches in its second half.
  const auto share_of_bound = [&](Smooth f, double constant, double weight, const VectorXd& solution) {
    if (!backtracks) f.constant = constant;
    const auto objective = [&](const VectorXd& x) { return f.value(x) + weight * x.lpNorm<1>(); };
    double share = 0;
    follow(fista(f, prox::L1{weight}), GulerFirst{}, 100, [&](Index n, const VectorXd& x, double step) {
      const double most = GulerFirst::objective_bound(n, step) * solution.squaredNorm();
      const double textbook = 2 * constant * solution.squaredNorm() / std::pow(n + 1, 2);
      REQUIRE(objective(x) - objective(solution) <= most);
      REQUIRE(most <= (backtracks ? 2 : 1) * textbook * (1 + 1e-14));
      if (n > 50) share = std::max(share, (objective(x) - objective(solution)) / textbook);
    });
    return share;
  };

  const PlantedLasso lasso(26, 25, 3);
  share_of_bound(squares(lasso.a, lasso.b), lipschitz(lasso.a), lasso.weight, lasso.x);

  // ½(x_1 − 1)² + ½Σ(x_{i+1} − x_i)² + ½x_m², with L = 4. No gradient method is below 3LR²/(32(n + 1)²) at
  // n = (m − 1)/2.
  constexpr Index m = 201;
  MatrixXd chain = MatrixXd::Identity(m + 1, m);
  chain.diagonal(-1).setConstant(-1);
  const VectorXd solution = VectorXd::LinSpaced(m, m, 1) / (m + 1);
  CHECK(share_of_bound(squares(chain, VectorXd::Unit(m + 1, 0)), 4, 0, solution) >= 3.0 / 64);
}

TEST_CASE("fista solves a lasso with no step, by one gradient an evaluation and with no allocation") {
  const PlantedLasso lasso(41, 40, 4);
  Smooth f = squares(lasso.a, lasso.b);
  Index gradients = 0;
  f.apply = [&, apply = f.apply](const VectorXd& x, VectorXd& out) {
    ++gradients;
    apply(x, out);
  };
  const bool backtracks = GENERATE(false, true);
  if (!backtracks) f.constant = lipschitz(lasso.a);
  const auto splitting = fista(f, prox::L1{lasso.weight});

  const auto fit = solve(splitting);
  CHECK(fit.status == Status::converged);
  CHECK((fit.x - lasso.x).norm() <= 1e-6 * lasso.x.norm());
  CHECK((fit.x.array() == 0).count() == 20);
  CHECK(fit.restarts > 0);
  CHECK(fit.distance_lower_bound <= lasso.x.norm());
  if (!backtracks) CHECK(gradients == fit.iterations);

  const auto allocations = [&](Index evaluations) {
    const std::size_t before = allocation_count();
    solve(splitting, {.max_iterations = evaluations});
    return allocation_count() - before;
  };
  CHECK(allocations(1) == allocations(1000));
  CHECK(solve(splitting, lasso.x).iterations == 1);
}

TEST_CASE("fista takes any units, and a tolerance bounds the optimality conditions in them") {
  const PlantedLasso lasso(30, 20, 5);
  const double unit = GENERATE(1e-9, 1.0, 1e9);
  const double worth = GENERATE(1e-9, 1.0, 1e9);
  const bool backtracks = GENERATE(false, true);
  CAPTURE(unit, worth, backtracks);
  Smooth f = squares(lasso.a / unit, lasso.b, worth);
  if (!backtracks) f.constant = worth * lipschitz(lasso.a / unit);
  const double weight = lasso.weight * worth / unit;
  const auto splitting = fista(f, prox::L1{weight});

  const auto fit = solve(splitting, {.max_iterations = 300});
  CHECK(fit.status == Status::converged);
  CHECK((fit.x / unit - lasso.x).norm() <= 1e-6 * lasso.x.norm());

  const double tolerance = 1e-6 * std::max(unit, worth / unit);
  const auto rough = solve(splitting, {.tolerance = tolerance, .check_interval = 1});
  CHECK(rough.status == Status::converged);
  VectorXd gradient(20);
  f.apply(rough.x, gradient);
  const VectorXd on_support = gradient.array() + weight * rough.x.array().sign();
  CHECK((rough.x.array() == 0).select(soft_threshold(gradient, weight), on_support).matrix().norm() <=
        tolerance);
}

TEST_CASE("one huge entry neither excuses the others nor keeps fista from converging") {
  const PlantedLasso lasso(22, 20, 1);
  MatrixXd a = MatrixXd::Zero(23, 21);
  a(0, 0) = 1;
  a.bottomRightCorner(22, 20) = lasso.a;
  VectorXd b(23);
  b[0] = GENERATE(1e6, 1e9, 1e12, 1e13);
  b.tail(22) = lasso.b;
  Smooth f = squares(a, b);
  if (GENERATE(false, true)) f.constant = lipschitz(a);
  const auto fit = solve(fista(f, prox::L1{lasso.weight}));
  CHECK(fit.status == Status::converged);
  CHECK((fit.x.tail(20) - lasso.x).norm() <= 1e-6 * lasso.x.norm());
}

TEST_CASE("rounding near the solution does not collapse the step of fista") {
  const MatrixXd a = gaussian(40, 10, 6);
  const VectorXd noise = gaussian(40, 7);
  const VectorXd beyond = noise - a * (a.transpose() * a).llt().solve(a.transpose() * noise);
  // A misfit makes the gradient noisy. An offset drowns the value, or cancels it and hides its noise.
  const double misfit = GENERATE(0.0, 1.0, 1e5);
  const double offset = GENERATE_COPY(0.0, 1e12, -misfit * misfit * beyond.squaredNorm() / 2);
  CAPTURE(misfit, offset);
  const VectorXd truth = gaussian(10, 8);
  const auto splitting = fista(squares(a, a * truth + misfit * beyond, 1, offset), prox::L1{0.0});
  const double least = 1 / (4 * lipschitz(a));
  follow(splitting, GulerFirst{}, 1500, [&](Index n, const VectorXd& x, double step) {
    if (n < 1500) return;
    CHECK(step >= least);
    CHECK((x - truth).norm() <= 1e-9);
  });
}

TEST_CASE("a step that is too short for the point does not make fista converge") {
  const VectorXd centre = VectorXd::LinSpaced(3, 1, 3);
  const auto steep =
      sum_of([](double x) { return std::cosh(x); }, [](double x) { return std::sinh(x); }, centre);
  const VectorXd start = VectorXd::Constant(3, 5);
  const auto short_step = fista(steep, prox::L1{0.0}, Backtracking{.first_step = GENERATE(1e-30, 1e-14)});
  CHECK(solve(short_step, GulerFirst{}, start, {.max_iterations = 2000}).status == Status::iteration_limit);
  CHECK(solve(short_step, GulerFirst{}, start, {.tolerance = 1e-6, .max_iterations = 100}).status ==
        Status::iteration_limit);

  // Restarts lengthen it again. From the far start, the curvature falls by 1e25.
  for (const auto& fit :
       {solve(short_step, start), solve(fista(steep, prox::L1{0.0}), VectorXd(12 * start))}) {
    CHECK(fit.status == Status::converged);
    CHECK((fit.x - centre).norm() <= 1e-7);
  }
}

TEST_CASE("fista backtracks from a flat start, beside a huge entry, and on a linear function") {
  VectorXd centre = VectorXd::LinSpaced(8, 50, 400);
  centre[0] = GENERATE(1.0, 1e9);
  const auto flat = sum_of([](double x) { return std::hypot(1.0, x); },
                           [](double x) { return x / std::hypot(1.0, x); }, centre);
  VectorXd start = VectorXd::Zero(8);
  start[0] = centre[0];
  const auto fit = solve(fista(flat, prox::L1{0.6}), start);
  CHECK(fit.status == Status::converged);
  CHECK((fit.x - centre + VectorXd::Constant(8, 0.75)).tail(7).norm() <= 1e-4);

  const auto line = sum_of([](double x) { return x; }, [](double /*x*/) { return 1.0; }, VectorXd::Zero(1));
  const auto corner = solve(fista(line, prox::L1{2.0}), VectorXd::Constant(1, 1e9).eval());
  CHECK(corner.status == Status::converged);
  CHECK(corner.x[0] == 0);
  CHECK(solve(fista(line, prox::L1{0.5}), {.max_iterations = 2000}).status != Status::converged);
}

TEST_CASE("fista backtracks in float, with a gradient alone and an inexact prox") {
  const float unit = GENERATE(1e-9F, 1.0F, 1e9F);
  const auto gradient = make_forward([unit](const Eigen::Vector2f& x, Eigen::Vector2f& out) {
    out = Eigen::Vector2f{x[0] / unit - 4, 20 * (x[1] / unit + 1)} / unit;
  });
  // The prox of ‖x/unit‖²/2, off by what it may be.
  const auto ridge = make_resolvent<Traits{.inexact = true}>(
      [unit](const Eigen::Vector2f& x, float step, Eigen::Vector2f& out, double tolerance) {
        const double error = std::min(tolerance, 1e-2 * static_cast<double>(unit));
        out = x / (1 + step / unit / unit) + Eigen::Vector2f{static_cast<float>(error), 0};
        return Certificate{.error = error, .iterations = 1};
      });
  const auto fit = solve(fista(gradient, ridge), Eigen::Vector2f::Zero());
  CHECK(fit.status == Status::converged);
  CHECK((fit.x / unit - Eigen::Vector2f{2, -20.0F / 21}).norm() <= 1e-2F);
  CHECK(fit.inner_iterations >= fit.iterations);
}

TEST_CASE("fista refuses steps with no theory, and reports a function that is not finite") {
  Smooth f = squares(MatrixXd::Identity(2, 2), VectorXd::Ones(2));
  f.constant = 1;
  const prox::L1 g{0.1};
  CHECK_THROWS_WITH(fista(f, g, 1.1), contains("step * L is 1.1"));
  CHECK_THROWS_WITH(fista(f, g, 0.0), contains("step"));
  CHECK_THROWS_WITH(fista(f, g, Backtracking{.first_step = -1}), contains("first_step"));
  CHECK_THROWS_WITH(iterate(fista(f, g), ProximalPoint{.relaxation = 1.9}), contains("1 with fista"));
  CHECK_THROWS_WITH(solve(fista(f, g), VectorXd::Zero(3).eval()), contains("the start"));

  f.apply = [](const VectorXd& /*x*/, VectorXd& out) { out.setConstant(std::nan("")); };
  CHECK(solve(fista(f, g, Backtracking{})).status == Status::non_finite);
}

}  // namespace minty::test::beck_teboulle
