// Both readings of a row that holds only rounding noise.
#include <minty/problems/linear_program.hpp>

#include "expect.hpp"

int main() {
  // The least of x + 2y with x + y ≥ 1 is 1. With x = 3y it is 1.25.
  const minty::Model model{.cost = Eigen::Vector2d{1, 2},
                           .A = Eigen::MatrixXd{{1, 1}, {1e-17, -3e-17}},
                           .row_lower = Eigen::Vector2d{1, 0},
                           .row_upper = Eigen::Vector2d{minty::infinity, 0},
                           .lower = Eigen::Vector2d::Zero()};
  minty::LinearProgram literal(model);
  expect(literal.warning().starts_with("row 1 "));
  expect(std::abs(minty::solve(literal).objective - 1.25) < 1e-5);

  minty::LinearProgram lenient(model, {.drop_noise_rows = true});
  expect(lenient.warning().empty());
  expect(std::abs(minty::solve(lenient).objective - 1) < 1e-5);
  return failures;
}
