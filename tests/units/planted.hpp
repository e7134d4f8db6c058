// Problems with a planted solution, in any units, and the checks that every splitting must pass on them.
#pragma once

#include <Eigen/QR>
#include <functional>
#include <minty/minty.hpp>

#include "support/catch.hpp"
#include "support/problems.hpp"

namespace minty::test {

struct Units {
  double x = 1;
  double objective = 1;

  double force() const { return objective / x; }
};

enum class Twist {
  none,
  zero_solution,
  zero_multipliers,
  odd_row,
  odd_column,
  huge_penalty,
  huge_fixed,
  loose_bound,
  stiff
};

inline constexpr Index unknowns = 8;
inline constexpr double huge = 1e9;

/// min ½‖Ax − b‖² + ⟨cost, x⟩ within bounds. Every other entry of the solution is at its lower bound.
struct Bounded {
  MatrixXd a;
  VectorXd b, cost, lower, upper, x;

  Bounded(const Units& units, Twist twist, unsigned seed)
      : a(gaussian(20, unknowns, seed) / 4),
        cost(gaussian(unknowns, seed + 1)),
        x(gaussian(unknowns, seed + 2)) {
    VectorXd push = 0.2 + gaussian(unknowns, seed + 3).array().abs();
    if (twist == Twist::zero_solution) x.setZero();
    if (twist == Twist::zero_multipliers) push.setZero(), cost.setZero();
    if (twist == Twist::odd_row) a.row(0) *= 10;
    if (twist == Twist::stiff) a.row(0) *= 1e5;
    if (twist == Twist::odd_column) a.col(0) /= 10, x[0] *= 10, cost[0] /= 10;
    lower = x.array() - 1;
    upper = x.array() + (twist == Twist::loose_bound ? huge : 1);
    for (Index i = 0; i < unknowns; i += 2) push[i] = 0, lower[i + 1] = x[i + 1];
    if (twist == Twist::huge_fixed) {
      a.col(1).setZero();
      a.row(1) = VectorXd::Unit(unknowns, 1);
      x[1] = lower[1] = upper[1] = huge;
    }
    b = a * x + a.transpose().completeOrthogonalDecomposition().solve(cost - push);
    if (twist == Twist::huge_penalty) cost[1] += huge;

    a *= std::sqrt(units.objective) / units.x;
    b *= std::sqrt(units.objective);
    cost *= units.force();
    for (VectorXd* length : {&lower, &upper, &x}) *length *= units.x;
  }

  auto loss() const { return prox::LeastSquares{a, b}; }
  auto rest() const { return tilted(prox::Box{lower, upper}, cost); }
};

/// The same least squares alone.
struct Unconstrained : Bounded {
  Unconstrained(const Units& units, Twist twist, unsigned seed) : Bounded(units, twist, seed) { b = a * x; }

  auto gradient() const { return Affine{MatrixXd(a.transpose() * a), -a.transpose() * b}; }
};

/// min Σ weights_i |x_i|, or (curvature/2)‖x − centre‖², with Ax = b.
struct Constrained {
  MatrixXd a;
  VectorXd b, weights, centre, x = VectorXd::Zero(unknowns);
  double curvature;

  Constrained(const Units& units, Twist twist, unsigned seed)
      : a(gaussian(5, unknowns, seed)), curvature(units.force() / units.x) {
    if (twist == Twist::odd_row) a.row(0) *= 10;
    if (twist == Twist::odd_column) a.col(0) /= 10;
    const VectorXd pull = a.transpose() * gaussian(5, seed + 1).cwiseQuotient(a.rowwise().norm());
    weights = 2 * pull.cwiseAbs();
    weights.head(3) /= 2;
    if (twist != Twist::zero_solution) x.head(3) = pull.head(3).cwiseSign().cwiseProduct(VectorXd{{1, 2, 3}});
    if (twist == Twist::huge_penalty) weights[7] = huge;
    centre = units.x * (twist == Twist::zero_multipliers ? x : VectorXd(x + pull));
    weights *= units.force();
    x *= units.x;
    b = a * x;
  }

  auto norm() const { return prox::L1{weights}; }
  auto distance() const { return prox::SquaredDistance{centre, curvature}; }
};

struct Outcome {
  Summary cold;
  Summary warm;
  VectorXd x;
};

/// With default options: from the splitting's own start, and then from where that ended.
Outcome solve_twice(auto splitting, Index limit) {
  const auto cold = solve(splitting, {.max_iterations = limit});
  return {cold, solve(splitting, cold.state, {.max_iterations = limit}), cold.x};
}

/// Entry by entry, so that a huge one hides no other.
inline double error_of(const VectorXd& found, const VectorXd& right, double unit) {
  return ((found - right).array().abs() / (unit + right.array().abs())).maxCoeff();
}

template <class Problem>
void check_outcomes(const std::function<Outcome(const Problem&, Index)>& run,
                    const std::vector<Twist>& twists) {
  for (const Twist twist : twists) {
    const auto seed = 10 * static_cast<unsigned>(twist);
    Index fewest = std::numeric_limits<Index>::max();
    Index most = 0;
    for (const double of_x : {1.0, 1e-9, 1e9}) {
      for (const double of_objective : {1.0, 1e-9, 1e9}) {
        const Problem problem({of_x, of_objective}, twist, seed);
        const Outcome outcome = run(problem, twist == Twist::stiff ? 300 : 100'000);
        const double error = error_of(outcome.x, problem.x, of_x);
        CAPTURE(twist, of_x, of_objective, outcome.cold.iterations);
        // No method without a factorisation can solve a stiff problem, but it must not say that it has.
        if (twist == Twist::stiff && outcome.cold.status == Status::iteration_limit) continue;
        CHECK(outcome.cold.status == Status::converged);
        CHECK(error < (twist == Twist::stiff ? 1e-3 : 1e-5));
        CHECK(outcome.warm.status == Status::converged);
        fewest = std::min(fewest, outcome.cold.iterations);
        most = std::max(most, outcome.cold.iterations);
      }
    }
    CAPTURE(twist, fewest, most);
    // A huge entry has a scale of its own, which a search for the first step may meet first.
    if (twist < Twist::huge_penalty) CHECK(most / 3 <= fewest);
  }
}

/// `make(problem)` gives the splitting.
template <class Problem>
void check_units(const char* name, const auto& make) {
  using enum Twist;
  INFO(name);
  std::vector twists{none, zero_solution, zero_multipliers, huge_penalty, odd_row, odd_column};
  if (std::derived_from<Problem, Bounded>) twists.insert(twists.end(), {huge_fixed, loose_bound, stiff});
  check_outcomes<Problem>(
      [&](const Problem& problem, Index limit) { return solve_twice(make(problem), limit); }, twists);
}

}  // namespace minty::test
