// A user's program that turns presolve off.
#include <cmath>
#include <minty/problems/linear_program.hpp>

int main() {
  const minty::Model model{.cost = Eigen::Vector2d{2, 3},
                           .A = Eigen::MatrixXd::Ones(1, 2),
                           .row_lower = Eigen::VectorXd::Ones(1),
                           .lower = Eigen::Vector2d::Zero()};
  const minty::ProgramResult result = minty::solve(minty::LinearProgram(model, {.presolve = false}));
  return result.status == minty::Status::converged && std::abs(result.objective - 2) < 1e-5 ? 0 : 1;
}
