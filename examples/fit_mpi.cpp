// `fit`, with the samples divided among the ranks: mpirun -n 4 fit_mpi FILE --loss squared --lambda 1
#include <iostream>
#include <minty/mpi/regression.hpp>
#include <minty/mpi/together.hpp>
#include <sstream>

#include "support/fitting/fit_path.hpp"

using namespace minty;
using namespace minty::examples;

namespace {

int run(int argc, char** argv, Share share) {
  CommandLine command(
      "fit_mpi", "Minimises a loss summed over the samples of all ranks, plus lambda·‖w‖₁ + (l2/2)‖w‖².");

  return run_with_fit_flags(command, argc, argv, [&](const FitFlags& flags) {
    MPI_Comm world = MPI_COMM_WORLD;
    const Dataset data = mpi::together(world, [&] { return read_for_fit(flags, share); });
    const detail::Ranks ranks(world);
    const Fits fits =
        train(flags, data,
              {.solve = path_solver<mpi::LinearRegression, mpi::LogisticRegression>(flags, world),
               .add_up = [&](Eigen::VectorXd& own) { ranks.add_up(own); },
               .share = share});
    mpi::together(world, [&] {
      if (share.first == 0) report_fit(flags, data, fits);
    });
    return fits.path.back().fit.status;
  });
}

}  // namespace

int main(int argc, char** argv) {
  int provided = 0;
  int rank = 0;
  int ranks = 1;
  MPI_Init_thread(&argc, &argv, MPI_THREAD_FUNNELED, &provided);
  MPI_Comm_rank(MPI_COMM_WORLD, &rank);
  MPI_Comm_size(MPI_COMM_WORLD, &ranks);

  // Every rank gets the same result or error, and the first speaks for all.
  std::stringbuf unheard;
  std::streambuf* out = rank == 0 ? std::cout.rdbuf() : std::cout.rdbuf(&unheard);
  std::streambuf* errors = rank == 0 ? std::cerr.rdbuf() : std::cerr.rdbuf(&unheard);
  const int code = run(argc, argv, {rank, ranks});
  std::cout.rdbuf(out);
  std::cerr.rdbuf(errors);

  MPI_Finalize();
  return code;
}
