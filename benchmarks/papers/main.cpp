// Runs the papers' experiments, and writes their traces, plot scripts and a report to a folder.
// It fails if a theorem's bound is broken. Usage: papers FOLDER [--benchmark_filter=REGEX]
#include <benchmark/benchmark.h>

#include <fstream>
#include <iostream>

#include "experiment.hpp"

int main(int argc, char** argv) try {
  using namespace minty::papers;
  benchmark::Initialize(&argc, argv);
  const std::filesystem::path folder = argc > 1 ? argv[1] : "papers";
  std::filesystem::create_directories(folder);
  std::string report =
      "# The papers' experiments\n\nA curve \"ends at\" the geometric mean of its last tenth. To be faster, "
      "it must end a tenth lower.\n\n";
  int broken = 0;

  const std::vector<std::pair<const char*, Experiment (*)()>> experiments{
      {"kim_1", kim_1},
      {"kim_2", kim_2},
      {"kim_3", kim_3},
      {"kim_4", kim_4},
      {"kim_5", kim_5},
      {"symplectic_1", symplectic_1},
      {"symplectic_2", symplectic_2},
      {"symplectic_3", symplectic_3},
      {"symplectic_4", symplectic_4},
      {"symplectic_5", symplectic_5},
      {"halpern_1_and_2", halpern_1_and_2},
      {"halpern_3", halpern_3},
      {"frb_rotation", frb_rotation},
      {"frb_game", frb_game},
      {"two_step_inertia", two_step_inertia}};
  for (const auto& entry : experiments) {
    benchmark::RegisterBenchmark(entry.first,
                                 [&, run = entry.second](benchmark::State& state) {
                                   Experiment experiment;
                                   while (state.KeepRunning()) experiment = run();
                                   for (const Figure& figure : experiment.figures)
                                     write_figure(figure, folder);
                                   for (const BoundCheck& check : experiment.checks)
                                     broken += check.broken() ? 1 : 0;
                                   report += report_on(experiment);
                                 })
        ->Iterations(1)
        ->Unit(benchmark::kSecond);
  }
  benchmark::RunSpecifiedBenchmarks();

  if (!(std::ofstream(folder / "report.md") << report << std::flush))
    throw std::runtime_error("cannot write the report");
  if (broken > 0)
    throw std::runtime_error(std::to_string(broken) + " curves break their bounds; see report.md");
  return 0;
} catch (const std::exception& error) {
  std::cerr << "papers: " << error.what() << '\n';
  return 1;
}
