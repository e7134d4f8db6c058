// The flags, the input and the output of a fit.
#pragma once

#include <minty/problems/regression_result.hpp>

#include "support/command_line/command_line.hpp"
#include "support/formats/dataset.hpp"

namespace minty::examples {

struct FitFlags {
  std::string input;
  std::string loss;
  std::string target;
  std::string output;
  bool whole_path = false;
  RegressionTerms terms;
  SolverFlags solver;
};

void add_fit_flags(CommandLine& command, FitFlags& flags);

/// Checks the flags first. For the logistic loss the targets become ±1: the larger number, or the later word,
/// is +1. Only those of the share are kept.
Dataset read_for_fit(const FitFlags& flags, Share share = {});

/// Writes the weights, if asked to, and prints the last fit.
void report_fit(const FitFlags& flags, const Dataset& data, const std::vector<PathPoint>& path,
                double seconds);

}  // namespace minty::examples
