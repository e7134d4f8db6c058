// A lasso on any number of ranks, as a user spells it.
#include <minty/mpi/mpi.hpp>
#include <minty/mpi/regression.hpp>

#include "expect.hpp"

namespace mpi = minty::mpi;
namespace prox = minty::prox;
using Eigen::MatrixXd, Eigen::VectorXd;

namespace {

struct Rows {
  MatrixXd A;
  VectorXd b;
};

/// The first rank has them all.
Rows read_my_rows() {
  int rank = 0;
  MPI_Comm_rank(MPI_COMM_WORLD, &rank);
  const int count = rank == 0 ? 2 : 0;
  return {MatrixXd::Identity(count, 2), VectorXd{{2, 0.05}}.head(count)};
}

/// A policy whose decisions rest on an inner product.
struct BoldWhenFar {
  template <class Team>
  struct Run {
    Team team;

    void advance(minty::Index /*k*/, VectorXd& y, const VectorXd& image) const {
      y += (team.sum((image - y).squaredNorm()) > 1 ? 1.5 : 1) * (image - y);
    }
  };

  template <class Team>
  Run<Team> start(const VectorXd& /*y*/, const Team& team) const {
    return {team};
  }
};

}  // namespace

int main(int argc, char** argv) {
  MPI_Init(&argc, &argv);
  MPI_Comm world = MPI_COMM_WORLD;

  // If one rank cannot read its rows, or finds a NaN in them, all ranks throw.
  const Rows mine = mpi::together(world, read_my_rows);
  const auto loss = mpi::together(world, [&] { return prox::SquaredDistance{mine.b}; });

  auto lasso = mpi::pdhg(world, prox::L1{0.1}, mine.A, loss);
  const auto fit = minty::solve(lasso, minty::Restarted{minty::Kim{}}, {.tolerance = 1e-8});

  const VectorXd answer{{1.9, 0}};
  expect(near(fit.x, answer));
  expect(near(
      minty::solve(mpi::consensus(world, prox::LeastSquares{mine.A, mine.b}, prox::L1{0.1}), BoldWhenFar{}).x,
      answer));
  expect(near(minty::solve(mpi::LinearRegression(world, mine.A, mine.b, {.l1 = 0.1}), {.tolerance = 1e-12}).x,
              answer));
  expect(mpi::LogisticRegression(world, mine.A, mine.b.cwiseSign(), {.l1 = 1}).largest_l1() == 0.5);

  MPI_Finalize();
  return failures;
}
