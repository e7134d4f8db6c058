// The peak memory of denoising, in copies of the state. The image and the result are counted.
#include <benchmark/benchmark.h>
#include <sys/resource.h>

#include <minty/problems/tv_denoising.hpp>

namespace {

double peak_bytes() {
  rusage usage{};
  getrusage(RUSAGE_SELF, &usage);
  return 1024 * static_cast<double>(usage.ru_maxrss);
}

/// The peak of a process never falls, so the leaner policy runs first.
void peak_memory(benchmark::State& state) {
  constexpr Eigen::Index n = 2048;
  constexpr double state_bytes = 3.0 * 8 * n * n;
  const double before = peak_bytes();
  const minty::TvDenoising problem{Eigen::MatrixXd::Random(n, n), 0.1};
  while (state.KeepRunning()) {
    minty::solve(problem, {.max_iterations = 40});
    state.counters["default_copies"] = (peak_bytes() - before) / state_bytes;
    minty::solve(problem, minty::Restarted{minty::Kim{}}, {.max_iterations = 40});
    state.counters["restarted_kim_copies"] = (peak_bytes() - before) / state_bytes;
  }
}

BENCHMARK(peak_memory)->Iterations(1);

}  // namespace

BENCHMARK_MAIN();
