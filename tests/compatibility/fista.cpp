// A user's program that minimises a smooth function plus a penalty by FISTA.
#include <minty/operators/l1.hpp>
#include <minty/operators/least_squares.hpp>
#include <minty/policies/default_policy.hpp>
#include <minty/splittings/fista.hpp>

#include "expect.hpp"

int main() {
  const Eigen::MatrixXd A{{2, 0}, {0, 1}};
  const Eigen::VectorXd b{{4, 0.5}};
  const Eigen::Vector2d solution{1.75, 0};

  const minty::prox::LeastSquares f{A, b};
  const minty::prox::L1 g{1.0};
  const auto fit = minty::solve(minty::fista(f, g));
  expect(fit.status == minty::Status::converged && near(fit.x, solution));

  expect(near(minty::solve(minty::fista(f, g, 0.1)).x, solution));
  expect(near(minty::solve(minty::fista(f, g, minty::Backtracking{})).x, solution));
  expect(near(minty::solve(minty::fista(f, g, minty::Backtracking{.first_step = 10})).x, solution));

  static_assert(minty::traits_of<decltype(minty::fista(f, g))>.gradient_step);
  static_assert(minty::policy_traits_of<minty::Restarted<minty::GulerFirst>>.takes_gradient_steps);
  return failures;
}
