// The duality gap bounds the error of the objective at every step, in any units.
#include <minty/minty.hpp>

#include "support/catch.hpp"
#include "support/planted_forms.hpp"

namespace {

using namespace minty;
using namespace minty::test;

void check_gap(const char* name, const auto& splitting, double optimum) {
  INFO(name);
  double worst_excess = -infinity;
  const auto result = solve(with_gap(splitting, 1e-10), {.check_interval = 1}, [&](const auto& step) {
    if (std::isfinite(step.gap()))
      worst_excess = std::max(worst_excess, std::abs(step.objective() - optimum) - step.gap());
  });
  CHECK(result.status == Status::converged);
  CHECK(worst_excess <= 1e-14 * std::abs(optimum));
  CHECK(result.gap <= 1e-10 * std::abs(result.objective));
  CHECK(result.objective == Approx(optimum).epsilon(2e-10).margin(0).scale(0));
}

/// f(u) + f*(y) = ⟨u, y⟩ where y is a subgradient at u, and it is no less elsewhere.
void check_conjugate(const char* name, const auto& f) {
  INFO(name);
  const VectorXd x = 2 * gaussian(4, 1);
  VectorXd u = x;
  VectorXd other = x;
  f.resolvent(x, 0.5, u);
  f.resolvent(VectorXd(gaussian(4, 2)), 0.5, other);
  const VectorXd y = (x - u) / 0.5;
  CHECK(f.value(u) + conjugate(f).value(y) == Approx(u.dot(y)).margin(1e-12));
  CHECK(f.value(other) + conjugate(f).value(y) >= other.dot(y) - 1e-12);
}

}  // namespace

TEST_CASE("the conjugates meet Fenchel's equality") {
  const VectorXd c{{1, 0, 2, 0.5}};
  check_conjugate("ElasticNet", prox::ElasticNet{0.5, 2});
  check_conjugate("Huber", prox::Huber{0.5});
  check_conjugate("Hinge", prox::Hinge{-1.0});
  check_conjugate("NegativeEntropy", prox::NegativeEntropy{});
  check_conjugate("KullbackLeibler", prox::KullbackLeibler{c});
  check_conjugate("NegativeLogDet", tilted(prox::NegativeLogDet{2}, c));
  check_conjugate("rules", precomposed(scaled(translated(prox::L1{}, c), 3), -0.5));
  check_conjugate("plus_quadratic", plus_quadratic(prox::L2{}, 2, c));
  check_conjugate("separable_sum", separable_sum(Part{prox::L1{0.1}, 3}, Part{prox::Huber{0.5}, 1}));
  CHECK(conjugate(prox::Huber{0.5}).value(c) == infinity);
}

TEST_CASE("the gap of a lasso bounds its error in any units") {
  for (const double unit : {1.0, 1e-9, 1e9}) {
    INFO(unit);
    const PlantedLasso p(12, 8, 1);
    const VectorXd b = unit * p.b;
    const prox::L1 norm{unit * p.weight};
    const double optimum = unit * unit * ((p.a * p.x - p.b).squaredNorm() / 2 + p.weight * p.x.lpNorm<1>());
    check_gap("douglas_rachford", douglas_rachford(prox::LeastSquares{p.a, b}, norm), optimum);
    check_gap("pdhg", pdhg(norm, p.a, prox::SquaredDistance{b}), optimum);
    check_gap("fista", fista(prox::LeastSquares{p.a, b}, norm), optimum);
  }
}

TEST_CASE("a point that breaks a constraint has no gap, however small the data") {
  for (const double unit : {1.0, 1e-12}) {
    const MatrixXd a{{1, 2, -4}};
    const VectorXd b{{unit}};
    check_gap("basis pursuit", admm(prox::L1{}, a, prox::Point{b}), unit / 4);
  }
}

TEST_CASE("a dual that is near a cone, but not in it, proves nothing") {
  const auto fit = [](double unit) {
    const MatrixXd a = VectorXd{{1, unit, 1}}.asDiagonal();
    return solve(with_gap(fista(prox::LeastSquares{a, VectorXd{{1, 1, -1}}}, prox::Nonnegative{}), 1e-6),
                 {.max_iterations = 2000});
  };
  CHECK(fit(0.5).status == Status::converged);
  const auto slow = fit(1e-8);
  CHECK(slow.objective - 0.5 <= slow.gap);
}

TEST_CASE("data whose squares underflow do not converge") {
  for (const double unit : {1e-140, 1e-170}) {
    const auto result = solve(
        fista(prox::LeastSquares{MatrixXd{{2, 1}, {0, 1}}, VectorXd{{4 * unit, 2 * unit}}}, prox::L1{0}),
        {.max_iterations = 500});
    CHECK((result.status == Status::converged) == (unit > 1e-146));
    if (result.status == Status::converged) CHECK((result.x / unit - VectorXd{{1, 2}}).norm() < 1e-6);
  }
}

TEST_CASE("matrices and sums of terms have a gap") {
  const NearestLowRank p(1);
  const double optimum = (1 + 1 + 0.25 + 0.01) / 2 + 3;
  check_gap("terms",
            sum_of_terms(prox::SquaredDistance{p.m}, Term{prox::Nuclear{0.25}}, Term{prox::Nuclear{0.75}}),
            optimum);
}
