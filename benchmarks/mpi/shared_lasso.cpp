// Shared PDHG on a generated lasso with 2e7 nonzeros, of which each rank makes only its own rows. Run it
// under mpirun; distributed.py compares one rank with two. It prints one JSON object.
#include <sys/resource.h>

#include <cstdio>
#include <minty/mpi/mpi.hpp>
#include <random>

namespace {

using namespace minty;
using Eigen::VectorXd;
using Rows = Eigen::SparseMatrix<double, Eigen::RowMajor>;

constexpr Index samples = 1'000'000;
constexpr Index features = 10'000;
constexpr Index in_a_row = 20;

/// A row depends only on its number, so every count of ranks has the same problem.
Rows generate(Index first, Index count, VectorXd& targets) {
  Rows rows(count, features);
  rows.reserve(count * in_a_row);
  targets.setZero(count);
  for (Index i = 0; i < count; ++i) {
    std::minstd_rand draw(static_cast<unsigned>(first + i) * 2654435761U + 1);
    rows.startVec(i);
    for (Index band = 0; band < features; band += features / in_a_row) {
      const Index column = band + static_cast<Index>(draw()) % (features / in_a_row);
      const double value = rows.insertBack(i, column) = std::uniform_real_distribution(-1.0, 1.0)(draw);
      targets[i] += column % 10 == 0 ? value : 0;
    }
  }
  rows.finalize();
  return rows;
}

double over_ranks(double value, MPI_Op operation) {
  MPI_Allreduce(MPI_IN_PLACE, &value, 1, MPI_DOUBLE, operation, MPI_COMM_WORLD);
  return value;
}

/// The least of several timings, each of the slowest rank.
double least_seconds(int repeats, const auto& work) {
  double least = infinity;
  for (int repeat = 0; repeat < repeats; ++repeat) {
    MPI_Barrier(MPI_COMM_WORLD);
    const double start = MPI_Wtime();
    work();
    least = std::min(least, over_ranks(MPI_Wtime() - start, MPI_MAX));
  }
  return least;
}

void measure(int rank, int ranks) {
  const Index first = samples * rank / ranks;
  VectorXd targets;
  const Rows rows = generate(first, samples * (rank + 1) / ranks - first, targets);
  auto lasso =
      mpi::pdhg(MPI_COMM_WORLD, prox::L1{10.0}, std::cref(rows), prox::SquaredDistance{std::cref(targets)});

  constexpr Index count = 40;
  double residual = 0;
  const double iteration =
      least_seconds(
          3, [&] { residual = solve(lasso, Kim{}, {.tolerance = 0, .max_iterations = count}).residual; }) /
      count;

  rusage usage{};
  getrusage(RUSAGE_SELF, &usage);
  const double megabytes = over_ranks(static_cast<double>(usage.ru_maxrss) / 1024, MPI_MAX);

  VectorXd message = VectorXd::Zero(features + 1);
  const double exchange = least_seconds(100, [&] {
    MPI_Allreduce(MPI_IN_PLACE, message.data(), features + 1, MPI_DOUBLE, MPI_SUM, MPI_COMM_WORLD);
  });
  const double reading = least_seconds(5, [&] { message[0] += rows.coeffs().sum(); });
  const double bandwidth = over_ranks(message[0], MPI_MAX) != 0 ? 8.0 * samples * in_a_row / reading : 0;

  if (rank != 0) return;
  std::printf(R"({"iteration": %g, "exchange": %g, "megabytes": %g, "bandwidth": %g, "residual": %.15g})"
              "\n",
              iteration, exchange, megabytes, bandwidth, residual);
}

}  // namespace

int main(int argc, char** argv) {
  int rank = 0;
  int ranks = 1;
  MPI_Init(&argc, &argv);
  MPI_Comm_rank(MPI_COMM_WORLD, &rank);
  MPI_Comm_size(MPI_COMM_WORLD, &ranks);
  measure(rank, ranks);
  MPI_Finalize();
}
