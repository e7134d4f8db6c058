// The shared splittings, against a planted solution and against the serial iterates.
#include "world.hpp"

using namespace minty;
using namespace minty::test;

namespace {

/// The lengths of the messages so far.
std::vector<int> messages;
MPI_Comm latest_communicator = MPI_COMM_NULL;
bool network_is_down = false;

void check_solved(auto splitting, const auto& policy, const SharedLasso& p) {
  const auto result = solve(splitting, policy, {.tolerance = 1e-9});
  CHECK(result.status == Status::converged);
  CHECK((result.x - p.x).norm() < 1e-6);
}

}  // namespace

// MPI's profiling interface lets a program stand in for a call.
extern "C" int MPI_Allreduce(const void* in, void* out, int count, MPI_Datatype type, MPI_Op operation,
                             MPI_Comm communicator) {
  messages.push_back(count);
  latest_communicator = communicator;
  if (network_is_down) return MPI_ERR_OTHER;
  return PMPI_Allreduce(in, out, count, type, operation, communicator);
}

TEST_CASE("every policy and restart rule drives both splittings") {
  const SharedLasso p;
  const auto check_both = [&](const auto& policy) {
    check_solved(p.by_pdhg(), policy, p);
    check_solved(mpi::consensus(MPI_COMM_WORLD, prox::LeastSquares{p.own_a, p.own_b}, prox::L1{p.weight}),
                 policy, p);
  };
  check_both(ProximalPoint{});
  check_both(Restarted{Kim{}});
  check_both(Restarted{Halpern{}, Every{20}});
  check_both(Restarted{TwoStepInertial{}, OnIncrease{}});
  check_both(Restarted{Symplectic{}, StronglyMonotone{.modulus = 0.1}});
  check_both(Anderson{});
  check_both(Automatic{});
}

TEST_CASE("consensus takes an inexact operator, and needs no common one") {
  const SharedLasso p;
  const prox::L1 share{p.weight / world().size};
  check_solved(mpi::consensus(MPI_COMM_WORLD, by_fista(prox::LeastSquares{p.own_a, p.own_b}, share)),
               Restarted{Kim{}}, p);
}

TEST_CASE("shared PDHG follows the serial iterates, through estimated and retuned steps too") {
  const SharedLasso p;
  for (const PdhgOptions& steps : {PdhgOptions{.primal_step = 0.3, .dual_step = 0.4}, {}}) {
    for (const Index count : {1, 7, 60}) {
      const Options options{.tolerance = 0, .max_iterations = count};
      const auto shared = solve(p.by_pdhg(steps), options);
      // Shared rows take one step for each side, as a map that hides its entries does.
      const auto serial =
          solve(pdhg(prox::L1{p.weight}, scaled_map(p.a, 1.0), prox::SquaredDistance{p.b}, steps),
                Restarted{Kim{}}, options);
      CHECK(shared.restarts == serial.restarts);
      CHECK((shared.x - serial.x).norm() + (shared.dual - serial.dual.segment(p.first, p.count)).norm() <
            1e-12);
      CHECK(shared.residual == Approx(serial.residual).margin(1e-13));
    }
  }
}

TEST_CASE("messages go over a duplicate of the communicator, and a failed one is an exception") {
  auto splitting = SharedLasso().by_pdhg();
  int relation = MPI_UNEQUAL;
  MPI_Comm_compare(latest_communicator, MPI_COMM_WORLD, &relation);
  CHECK(relation == MPI_CONGRUENT);
  const auto cut_the_line = [](const auto& step) { network_is_down = step.count() > 1; };
  CHECK_THROWS_WITH(solve(splitting, Kim{}, {}, cut_the_line),
                    contains("MPI_Allreduce failed: MPI_ERR_OTHER"));
  network_is_down = false;
}

TEST_CASE("an iteration sends one vector, and a check two messages of scalars") {
  const SharedLasso p;
  const auto check_messages = [](auto splitting) {
    std::vector<int> sent;
    solve(splitting, ProximalPoint{}, {.tolerance = 0, .max_iterations = 41, .check_interval = 20},
          [&](const auto& step) {
            if (step.count() == 1) messages.clear();
            sent = messages;
          });
    constexpr int vector_and_flag = 9;
    CHECK(std::ranges::count(sent, vector_and_flag) == 40);
    CHECK(sent.size() == 40 + 2 * 2);
  };
  check_messages(p.by_pdhg());
  check_messages(mpi::consensus(MPI_COMM_WORLD, prox::LeastSquares{p.own_a, p.own_b}, prox::L1{p.weight}));
}
