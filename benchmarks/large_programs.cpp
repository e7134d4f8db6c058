// Programs that are too large to factorise: time and memory, how closely a time limit holds, and the share of
// the memory bandwidth that PDHG reaches.
#include <sys/resource.h>

#include <minty/problems/linear_program.hpp>
#include <minty/problems/quadratic_program.hpp>

#include "../tests/support/sparse_program.hpp"
#include "support/bandwidth.hpp"
#include "support/formats/mps_file.hpp"

namespace {

using namespace minty;
using namespace minty::bench;
using test::SparseProgram;

/// The peak of a process never falls, so the sizes run in rising order.
void unfactorised_qp(benchmark::State& state) {
  const SparseProgram p({.columns = state.range(0), .in_a_root_row = 3, .ridge = 1}, 1);
  while (state.KeepRunning()) {
    const ProgramResult result =
        solve(QuadraticProgram(p.model), {.tolerance = 1e-4, .time_limit = 600, .threads = 2});
    if (result.status != Status::converged) state.SkipWithError("it did not converge");
    rusage usage{};
    getrusage(RUSAGE_SELF, &usage);
    state.counters["peak_MB"] = static_cast<double>(usage.ru_maxrss) / 1024;
    state.counters["entries"] = static_cast<double>(p.model.P.nonZeros() + p.model.A.nonZeros());
    state.counters["evaluations"] = static_cast<double>(result.iterations);
    state.counters["objective_error"] = std::abs(result.objective / p.optimum() - 1);
  }
}

/// The limits grow until a solve ends by itself, so they fall in every part of it.
template <class Program>
void time_limit(benchmark::State& state) {
  const SparseProgram p({state.range(0), state.range(1), static_cast<int>(state.range(2))}, 1);
  while (state.KeepRunning()) {
    double worst = 0;
    Status status = Status::time_limit;
    for (int doubling = 0; doubling < 7 && status == Status::time_limit; ++doubling) {
      const double limit = std::ldexp(0.05, doubling);
      Program program(p.model);
      const double taken = seconds_of([&] { status = solve(program, {.time_limit = limit}).status; });
      worst = std::max(worst, taken - 1.1 * limit);
    }
    state.counters["seconds_beyond_110_percent"] = worst;
  }
}

/// The bytes are the least that an iteration must move: 8 doubles for a column, 6 for a row, and each entry
/// twice as a float with an index of 16 bits.
void iteration(benchmark::State& state, const std::string& name) {
  const char* data = std::getenv("MINTY_DATA_DIR");
  if (data == nullptr) return state.SkipWithError("skipped, as MINTY_DATA_DIR is not set");
  LinearProgram program(
      examples::read_mps_file(std::filesystem::path(data) / "huge_lp" / (name + ".mps.gz")).model,
      {.newton_finish = false, .presolve = false});
  const auto threads = static_cast<int>(state.range(0));
  const auto seconds_for = [&](Index count) {
    return solve(program, {.tolerance = 0, .max_iterations = count, .threads = threads}).seconds;
  };
  seconds_for(1);
  while (state.KeepRunning()) {
    const double seconds = (seconds_for(1500) - seconds_for(500)) / 1000;
    const auto& a = program.model().A;
    const auto bytes = static_cast<double>(64 * a.cols() + 48 * a.rows() + 12 * a.nonZeros());
    state.counters["iteration_s"] = seconds;
    state.counters["bytes"] = bytes;
    state.counters["stream_bytes_per_s"] = memory_bandwidth(threads);
    state.counters["bandwidth_share"] = bytes / seconds / state.counters["stream_bytes_per_s"];
  }
}

void once(benchmark::internal::Benchmark* run) { run->Iterations(1)->Unit(benchmark::kSecond); }

BENCHMARK(unfactorised_qp)->Arg(50'000)->Arg(200'000)->Apply(once);
BENCHMARK(time_limit<LinearProgram>)->Args({200'000, 200'000, 0})->Args({200'000, 500, 0})->Apply(once);
BENCHMARK(time_limit<QuadraticProgram>)->Args({200'000, 200'000, 3})->Args({200'000, 200, 3})->Apply(once);
BENCHMARK_CAPTURE(iteration, pds_80, "pds-80")->Arg(1)->Arg(2)->Apply(once);

}  // namespace

BENCHMARK_MAIN();
