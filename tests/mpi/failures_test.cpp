// What goes wrong on the last rank alone must end every rank, in the same way.
#include <functional>

#include "world.hpp"

using namespace minty;
using namespace minty::test;

namespace {

/// Calls `mishap` at its n-th use on the last rank. The resolvent is that of a skew matrix, which is slow.
struct Fragile {
  int countdown;
  std::function<void(VectorXd&)> mishap;

  void resolvent(const VectorXd& x, double step, VectorXd& out) {
    out = VectorXd{{x[0] - step * x[1], x[1] + step * x[0]}} / (1 + step * step);
    if (--countdown == 0 && world().is_last()) mishap(out);
  }
};

using Watcher = std::function<bool(Index)>;

Summary run(const Fragile& op, const Options& options = {}, const Watcher& watch = {},
            const VectorXd& start = VectorXd::Ones(2)) {
  return solve(mpi::consensus(MPI_COMM_WORLD, op, {.size = 2, .step = 0.01}), Kim{}, start, options,
               [&](const auto& step) { return !watch || watch(step.count()); });
}

void explode(const VectorXd& /*out*/) { throw std::runtime_error("the disk is on fire"); }

template <class T>
T on_last_rank(T there, T elsewhere) {
  return world().is_last() ? there : elsewhere;
}

struct FragilePolicy {
  static void advance(Index k, VectorXd& y, const VectorXd& image) {
    if (k == 4 && world().is_last()) explode(y);
    y = image;
  }
};

constexpr double not_a_number = std::numeric_limits<double>::quiet_NaN();

}  // namespace

TEST_CASE("a time limit, a stop, a NaN or an expanding operator on one rank is the status of all") {
  const Summary late = run({}, {.time_limit = on_last_rank<std::optional<double>>(0, std::nullopt)});
  CHECK((late.status == Status::time_limit && late.iterations == 1));
  const Options endless{
      .tolerance = 0, .max_iterations = 1'000'000'000, .time_limit = on_last_rank(0.05, 1e3)};
  CHECK(run({}, endless).status == Status::time_limit);

  const Summary stopped = run({}, {}, [](Index count) { return !world().is_last() || count < 15; });
  CHECK((stopped.status == Status::stopped && stopped.iterations == 21));

  for (const int when : {1, 5, 11}) {
    CHECK(run({when, [](VectorXd& out) { out[0] = not_a_number; }}).status == Status::non_finite);
  }
  CHECK(run({11, [](VectorXd& out) { out *= 10; }}).status == Status::not_monotone);
}

TEST_CASE("an exception on one rank reaches all, at a checked evaluation or between two") {
  const auto is_fire =
      contains(world().size > 1 ? "on fire (on rank " + std::to_string(world().size - 1) : "on fire");
  for (const int when : {1, 5, 10, 11}) CHECK_THROWS_WITH(run({when, explode}), is_fire);
  CHECK_THROWS_WITH(run({}, {},
                        [](Index count) {
                          if (count > 1 && world().is_last()) explode({});
                          return true;
                        }),
                    is_fire);

  const SharedLasso p;
  auto splitting = p.by_pdhg();
  CHECK_THROWS_WITH(solve(splitting, FragilePolicy{}), is_fire);
  CHECK(solve(splitting).status == Status::converged);

  // The early products belong to the estimate of the norm.
  for (const int when : {1, 2, 50, 51}) {
    int countdown = when;
    const auto count = [&] {
      if (--countdown == 0 && world().is_last()) explode({});
    };
    const auto map = make_linear_map(
        p.count, 8, [&](const VectorXd& x, VectorXd& out) { count(), out = p.own_a * x; },
        [&](const VectorXd& y, VectorXd& out) { count(), out = p.own_a.transpose() * y; });
    CHECK_THROWS_WITH(
        solve(mpi::pdhg(MPI_COMM_WORLD, prox::L1{0.5}, map, prox::SquaredDistance{p.own_b}), ProximalPoint{}),
        is_fire);
  }
}

TEST_CASE("bad input on one rank is refused by all") {
  CHECK_THROWS_AS(run({}, {.tolerance = on_last_rank(-1.0, 1.0)}), std::invalid_argument);
  CHECK_THROWS_WITH(run({}, {}, {}, VectorXd::Ones(on_last_rank(3, 2))), contains("has size 3"));
  CHECK_THROWS_WITH(run({}, {}, {}, VectorXd::Constant(2, on_last_rank(not_a_number, 1.0))),
                    contains("the start has nan"));
  CHECK_THROWS_WITH(mpi::together(MPI_COMM_WORLD, [] { return prox::L1{on_last_rank(-1.0, 1.0)}; }),
                    contains("L1 weight is -1"));

  SharedLasso p;
  CHECK_THROWS_WITH(p.by_pdhg({.primal_step = on_last_rank(0.0, 0.1)}), contains("primal_step is 0"));
  CHECK_THROWS_WITH(p.by_pdhg({.primal_step = 5, .dual_step = 5}), contains("must be < 1"));
  if (world().is_last()) p.own_b.conservativeResize(1);
  CHECK_THROWS_WITH(p.by_pdhg(), contains("g has size 1"));
  if (world().is_last()) p.own_a(0, 0) = not_a_number;
  CHECK_THROWS_WITH(p.by_pdhg(), contains("K has nan"));

  if (world().size == 1) return;
  p.own_a.setOnes(p.count, on_last_rank(7, 8));
  CHECK_THROWS_WITH(p.by_pdhg(), contains("columns of K must be the same on every rank"));
  CHECK_THROWS_WITH(run({}, {.max_iterations = on_last_rank(7, 8)}), contains("same on every rank"));
}
