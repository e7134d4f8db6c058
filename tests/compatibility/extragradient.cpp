// A user's program that finds the equilibrium of a game, by default and with a guarantee.
#include <minty/operators/bilinear_saddle.hpp>
#include <minty/operators/separable_sum.hpp>
#include <minty/operators/simplex.hpp>
#include <minty/policies/default_policy.hpp>
#include <minty/splittings/extragradient.hpp>

#include "expect.hpp"

int main() {
  const Eigen::MatrixXd payoff{{2, -1}, {-1, 1}};
  const Eigen::Vector4d solution{0.4, 0.6, 0.4, 0.6};

  const minty::Part strategy{minty::prox::Simplex{}, 2};
  auto game = minty::extragradient(minty::separable_sum(strategy, strategy), minty::BilinearSaddle{payoff});
  const auto result = minty::solve(game);
  expect(result.status == minty::Status::converged && near(result.x, solution));

  expect(near(minty::solve(game, minty::Automatic{.max_bytes = 1 << 20}).x, solution));

  const auto anchored = minty::solve(game, minty::Halpern{}, {.tolerance = 0, .max_iterations = 100});
  const double ratio = game.step() * anchored.residual / solution.norm();
  expect(ratio * ratio <= minty::extragradient_bound(minty::Halpern{}, 100));
  return failures;
}
