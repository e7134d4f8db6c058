// Runs the papers' experiments, and writes their traces, plot scripts and a report to a folder.
// It fails if a theorem's bound is broken. Usage: papers FOLDER [NAME...]
#include <algorithm>
#include <ctime>
#include <fstream>
#include <iostream>

#include "report.hpp"

namespace minty::papers {
namespace {

/// Those that are named, or all.
std::vector<Experiment> choose(const std::vector<std::string>& names) {
  std::vector<Experiment> all;
  std::string known;
  for (const auto& group :
       {kim_experiments(), symplectic_alm_experiments(), symplectic_experiments(), nuclear_norm_experiments(),
        logistic_experiments(), inexact_alm_experiments(), frb_experiments(), inertia_experiments()}) {
    all.insert(all.end(), group.begin(), group.end());
  }
  for (const Experiment& experiment : all) known += ' ' + experiment.name;
  std::vector<Experiment> chosen;
  for (const std::string& name : names) {
    const auto found = std::ranges::find(all, name, &Experiment::name);
    if (found == all.end())
      throw std::runtime_error("there is no experiment " + name + "; there are:" + known);
    chosen.push_back(*found);
  }
  return names.empty() ? all : chosen;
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
  if (argc < 2) throw std::runtime_error("usage: papers FOLDER [NAME...]");
  const std::vector<Experiment> experiments = choose({argv + 2, argv + argc});
  const std::filesystem::path folder = argv[1];
  std::filesystem::create_directories(folder);

  std::vector<Outcome> outcomes;
  for (const Experiment& experiment : experiments) {
    std::cout << '[' << outcomes.size() + 1 << '/' << experiments.size() << "] " << experiment.name << ' '
              << std::flush;
    const std::clock_t start = std::clock();
    outcomes.push_back(conduct(experiment, folder, std::cout));
    std::cout << (std::clock() - start) / CLOCKS_PER_SEC << " s\n";
  }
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
