// mpi::LinearProgram on an MPS file, to 1e-4 by norms. Each rank takes a stretch of the rows with an equal
// share of the entries. distributed.py compares one rank with two. It prints one JSON object.
#include <cstdio>
#include <minty/mpi/linear_program.hpp>

#include "support/formats/mps_file.hpp"

namespace {

using namespace minty;

Model share_of(Model model, int rank, int ranks) {
  const Eigen::SparseMatrix<double, Eigen::RowMajor> rows = model.A;
  const int* starts = rows.outerIndexPtr();
  const auto cut = [&](int part) -> Index {
    if (part == ranks) return rows.rows();
    return std::lower_bound(starts, starts + rows.rows(), rows.nonZeros() * part / ranks) - starts;
  };
  const Index first = cut(rank);
  const Index count = cut(rank + 1) - first;
  model.A = rows.middleRows(first, count);
  model.row_lower = model.row_lower.segment(first, count).eval();
  model.row_upper = model.row_upper.segment(first, count).eval();
  return model;
}

}  // namespace

int main(int argc, char** argv) {
  if (argc != 2) return std::fputs("usage: mpiexec shared_program FILE\n", stderr), 1;
  int rank = 0;
  int ranks = 1;
  MPI_Init(&argc, &argv);
  MPI_Comm_rank(MPI_COMM_WORLD, &rank);
  MPI_Comm_size(MPI_COMM_WORLD, &ranks);
  Model own = share_of(examples::read_mps_file(argv[1]).model, rank, ranks);
  MPI_Barrier(MPI_COMM_WORLD);
  const double start = MPI_Wtime();
  mpi::LinearProgram program(MPI_COMM_WORLD, std::move(own), {.stopping = Stopping::norms});
  const ProgramResult& result = solve(program, {.tolerance = 1e-4});
  if (rank == 0) {
    std::printf(R"({"status": "%s", "seconds": %g, "iterations": %td, "objective": %.15g})"
                "\n",
                to_string(result.status).data(), MPI_Wtime() - start, result.iterations, result.objective);
  }
  MPI_Finalize();
}
