// Dafermos's (1980) two towns, with three roads there and two back. Oncoming traffic slows each direction by
// a different amount, so the costs are the gradient of nothing. In equilibrium no driver gains by another
// road.
#include <cstdio>
#include <minty/problems/variational_inequality.hpp>

int main() {
  using Eigen::MatrixXd, Eigen::VectorXd;
  const MatrixXd congestion{
      {10, 0, 0, 5, 0}, {0, 15, 0, 0, 5}, {0, 0, 20, 0, 0}, {2, 0, 0, 20, 0}, {0, 1, 0, 0, 25}};
  const VectorXd free_flow{{1000, 950, 3000, 1000, 1300}};
  const MatrixXd serves{{1, 1, 1, 0, 0}, {0, 0, 0, 1, 1}};
  const VectorXd demand{{210, 120}};

  minty::VariationalInequality roads(
      minty::Affine{congestion, free_flow},
      {.A = serves, .row_lower = demand, .row_upper = demand, .lower = VectorXd::Zero(5)});
  const minty::ProgramResult& result = minty::solve(roads);
  if (result.status != minty::Status::converged) return 1;

  const VectorXd costs = congestion * result.x + free_flow;
  std::puts("road   flow    cost");
  for (int road = 0; road < 5; ++road) std::printf("%4d %6.1f %7.1f\n", road, result.x[road], costs[road]);
  std::printf("a trip costs %.1f there and %.1f back\n", -result.row_dual[0], -result.row_dual[1]);
}
