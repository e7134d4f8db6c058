// Runs the papers' experiments, and writes their traces, plot scripts and a report to a folder.
// It fails if a theorem's bound is broken. Usage: papers FOLDER [--benchmark_filter=REGEX]
#include <benchmark/benchmark.h>

#include <algorithm>
#include <fstream>
#include <iostream>

#include "report.hpp"

namespace minty::papers {
namespace {

struct Benchmark {
  std::string name;
  std::vector<Experiment> experiments = {};
};

/// Some experiments run together, under one name.
std::string benchmark_name(const std::string& experiment) {
  if (experiment == "halpern_1" || experiment == "halpern_2") return "halpern_1_and_2";
  if (experiment.starts_with("halpern_3")) return "halpern_3";
  return experiment.starts_with("inertia") ? "two_step_inertia" : experiment;
}

std::vector<Benchmark> all_benchmarks() {
  std::vector<Benchmark> all;
  for (const auto& group :
       {kim_experiments(), symplectic_alm_experiments(), symplectic_experiments(), nuclear_norm_experiments(),
        logistic_experiments(), inexact_alm_experiments(), frb_experiments(), inertia_experiments()}) {
    for (const Experiment& experiment : group) {
      const std::string name = benchmark_name(experiment.name);
      if (all.empty() || all.back().name != name) all.push_back({name});
      all.back().experiments.push_back(experiment);
    }
  }
  return all;
}

bool breaks_a_bound(const Outcome& outcome) {
  for (const auto& [setting, trials] : outcome.trials) {
    for (const Trial& trial : trials) {
      if (std::ranges::any_of(trial.checks, &BoundCheck::broken)) return true;
    }
  }
  return false;
}

}  // namespace
}  // namespace minty::papers

int main(int argc, char** argv) try {
  using namespace minty::papers;
  benchmark::Initialize(&argc, argv);
  const std::filesystem::path folder = argc > 1 ? argv[1] : "papers";
  std::filesystem::create_directories(folder);

  const std::vector<Benchmark> all = all_benchmarks();
  std::vector<Outcome> outcomes;
  for (std::size_t i = 0; i < all.size(); ++i) {
    const auto run = [&, i](benchmark::State& state) {
      std::cerr << '[' << i + 1 << '/' << all.size() << "] " << all[i].name << ' ';
      while (state.KeepRunning()) {
        for (const Experiment& experiment : all[i].experiments)
          outcomes.push_back(conduct(experiment, folder, std::cerr));
      }
      std::cerr << '\n';
    };
    benchmark::RegisterBenchmark(all[i].name.c_str(), run)->Iterations(1)->Unit(benchmark::kSecond);
  }
  benchmark::RunSpecifiedBenchmarks();

  std::ofstream report(folder / "report.md");
  write_report(outcomes, report);
  if (!report.flush()) throw std::runtime_error("cannot write the report");
  if (std::ranges::any_of(outcomes, breaks_a_bound))
    throw std::runtime_error("a curve breaks its bound; see report.md");
  return 0;
} catch (const std::exception& error) {
  std::cerr << "papers: " << error.what() << '\n';
  return 1;
}
