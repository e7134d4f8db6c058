// The ranks of a test, and one problem that they share.
#pragma once

#include <minty/mpi/mpi.hpp>

#include "support/catch.hpp"
#include "support/problems.hpp"

namespace minty::test {

struct World {
  World() {
    MPI_Init(nullptr, nullptr);
    MPI_Comm_rank(MPI_COMM_WORLD, &rank);
    MPI_Comm_size(MPI_COMM_WORLD, &size);
  }
  ~World() { MPI_Finalize(); }

  bool is_last() const { return rank == size - 1; }

  int rank = 0;
  int size = 1;
};

inline const World& world() {
  static const World instance;
  return instance;
}

/// A planted lasso, with its rows divided unevenly. Of three ranks, the second owns none.
struct SharedLasso : PlantedLasso {
  SharedLasso() : PlantedLasso(30, 8, 1) {
    first = world().rank == 0 ? 0 : 11;
    count = (world().is_last() ? 30 : 11) - first;
    own_a = a.middleRows(first, count);
    own_b = b.segment(first, count);
  }

  auto by_pdhg(const PdhgOptions& options = {}) const {
    return mpi::pdhg(MPI_COMM_WORLD, prox::L1{weight}, own_a, prox::SquaredDistance{own_b}, options);
  }

  Index first;
  Index count;
  MatrixXd own_a;
  VectorXd own_b;
};

}  // namespace minty::test
