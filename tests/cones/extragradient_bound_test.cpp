// The bounds of extragradient, against its exact worst case. The method runs on unit vectors, one for each
// value of an operator, and a semidefinite program chooses their Gram matrix.
#include <minty/core/iterate.hpp>
#include <minty/operators/make_operator.hpp>
#include <minty/policies.hpp>
#include <minty/problems/cone_program.hpp>
#include <minty/splittings/extragradient.hpp>

#include "support/catch.hpp"
#include "support/problems.hpp"

namespace minty::test::extragradient_bounds {
namespace {

struct Sample {
  VectorXd point;
  VectorXd value;
};

MatrixXd product(const VectorXd& a, const VectorXd& b) { return (a * b.transpose() + b * a.transpose()) / 2; }

/// The largest (n‖g_n‖/R)² at η = L = 1, by the dual program: the least t for which t·R² − ‖g_n‖², less
/// nonnegative multiples of the inequalities, is a semidefinite form.
double worst_ratio(const auto& policy, Index n) {
  const Index size = 3 * n + 2;
  Index used = 0;
  const auto fresh = [&]() -> VectorXd { return VectorXd::Unit(size, used++); };
  const VectorXd start = fresh();
  std::vector<Sample> of_b{{0 * start, fresh()}};
  std::vector<Sample> of_a{{0 * start, -of_b[0].value}};
  const auto b = make_forward([&](const VectorXd& x, VectorXd& out) { of_b.push_back({x, out = fresh()}); });
  const auto a = make_resolvent([&](const VectorXd& w, double step, VectorXd& out) {
    const VectorXd value = fresh();
    of_a.push_back({out = w - step * value, value});
  });
  for (const auto& step : iterate(extragradient(a, b, 1.0), policy, start)) {
    if (step.count() == n) break;
  }

  std::vector<ModelMatrix> terms{product(start, start)};
  for (const auto* samples : {&of_a, &of_b}) {
    for (auto first = samples->begin(); first != samples->end(); ++first) {
      for (auto second = samples->begin(); second != first; ++second) {
        const VectorXd dx = first->point - second->point;
        const VectorXd dv = first->value - second->value;
        terms.emplace_back(MatrixXd(-product(dx, dv)));
        if (samples == &of_b) terms.emplace_back(MatrixXd(product(dv, dv) - product(dx, dx)));
      }
    }
  }
  const VectorXd g = static_cast<double>(n) * (of_a.back().value + of_b.back().value);
  const Index count = std::ssize(terms);
  ConeProgram program({.cost = VectorXd::Unit(count, 0), .lower = VectorXd::Zero(count)},
                      {matrix_inequality(MatrixXd(-product(g, g)), terms)});
  const ProgramResult result = solve(program, {.tolerance = 1e-5});
  REQUIRE(result.status == Status::converged);
  return result.objective;
}

TEST_CASE("the bounds of extragradient hold for every monotone problem, and Halpern's is tight") {
  const auto [n, symplectic] =
      GENERATE(std::pair{1, 4.0}, std::pair{2, 5.39}, std::pair{3, 7.32}, std::pair{5, 9.76});
  CAPTURE(n);
  CHECK(worst_ratio(Halpern{}, n) == Approx(n * n * extragradient_bound(Halpern{}, n)).epsilon(1e-3));
  CHECK(worst_ratio(Symplectic{}, n) == Approx(symplectic).margin(0.01));
  for (const Symplectic policy : {Symplectic{}, Symplectic{3, 1}, Symplectic{2, 0.9}, Symplectic{5, 0.3}})
    CHECK(worst_ratio(policy, n) <= n * n * extragradient_bound(policy, n));
}

}  // namespace
}  // namespace minty::test::extragradient_bounds
