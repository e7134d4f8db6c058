// The choice of a program's stopping test, and its warning, as a user spells them.
#include <minty/problems/quadratic_program.hpp>

#include "expect.hpp"

int main() {
  // The least of x² − 4x is −4.
  const minty::Model model{.P = Eigen::MatrixXd{{2}}, .cost = Eigen::VectorXd::Constant(1, -4)};
  expect(minty::ProgramOptions{}.stopping == minty::Stopping::entrywise);
  minty::QuadraticProgram program(model, minty::ProgramOptions{.stopping = minty::Stopping::norms});
  expect(program.warning().empty());
  expect(std::abs(minty::solve(program).objective + 4) < 1e-5);
  return failures;
}
