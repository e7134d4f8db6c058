// An experiment, and its trials over seeds and over the parameters that its paper leaves out.
#pragma once

#include <iosfwd>

#include "trial.hpp"

namespace minty::papers {

/// It takes each of its values in turn, while the other parameters stay at their bases.
struct Parameter {
  std::string name;
  std::string base;
  std::vector<std::string> values;
  std::string also_drawn = {};  ///< A value that gets figures too, named NAME_VALUE.
};

struct Experiment {
  std::string name;
  std::string source;  ///< The paper and its section. Empty for a check of our own.
  void (*run)(Trial&);
  unsigned seeds = 10;  ///< They are 1, 2, ..., and the first is drawn.
  std::vector<Parameter> parameters = {};
};

/// The trials at each setting, in the order of their seeds.
struct Outcome {
  Experiment experiment;
  Setting base;
  std::map<Setting, std::vector<Trial>> trials;
};

/// Runs every trial, writes the figures into `folder`, and gives `progress` a dot for each seed.
Outcome conduct(const Experiment& experiment, const std::filesystem::path& folder, std::ostream& progress);

/// Whether the matrix of a problem is standard normal, or uniform on [0, 1].
inline const Parameter entries{"entries", "normal", {"normal", "uniform"}};

std::vector<Experiment> kim_experiments();
std::vector<Experiment> symplectic_alm_experiments();
std::vector<Experiment> symplectic_experiments();
std::vector<Experiment> nuclear_norm_experiments();
std::vector<Experiment> logistic_experiments();
std::vector<Experiment> inexact_alm_experiments();
std::vector<Experiment> frb_experiments();
std::vector<Experiment> inertia_experiments();

}  // namespace minty::papers
