// A linear program with its rows on several ranks, as a user spells it.
#include <minty/mpi/linear_program.hpp>

#include "expect.hpp"

using Eigen::MatrixXd, Eigen::VectorXd;

int main(int argc, char** argv) {
  MPI_Init(&argc, &argv);
  int rank = 0;
  MPI_Comm_rank(MPI_COMM_WORLD, &rank);

  // Maximise x + y over x, y ≥ 0. One rank knows that x + 2y ≤ 4, and the other that 3x + y ≤ 7.
  const minty::Model mine{.cost = VectorXd{{1, 1}},
                          .A = rank == 0 ? MatrixXd{{1, 2}} : MatrixXd{{3, 1}},
                          .row_upper = VectorXd{{rank == 0 ? 4.0 : 7.0}},
                          .lower = VectorXd::Zero(2),
                          .maximise = true};
  minty::mpi::LinearProgram program(MPI_COMM_WORLD, mine);
  const minty::ProgramResult& result = minty::solve(program, {.tolerance = 1e-9});

  expect(result.status == minty::Status::converged);
  expect(near(result.x, VectorXd{{2, 1}}));
  expect(near(result.row_dual, VectorXd{{rank == 0 ? -0.4 : -0.2}}));
  expect(minty::solve(minty::mpi::LinearProgram(MPI_COMM_WORLD, mine, {.stopping = minty::Stopping::norms}),
                      minty::Kim{}, {.max_iterations = 3})
             .status == minty::Status::iteration_limit);

  MPI_Finalize();
  return failures;
}
