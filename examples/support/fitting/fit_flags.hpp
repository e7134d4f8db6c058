// The flags of a fit.
#pragma once

#include <minty/problems/regression_result.hpp>

#include "support/command_line/command_line.hpp"
#include "support/formats/dataset.hpp"

namespace minty::examples {

struct FitFlags {
  std::string input;
  std::string loss;
  std::string output;
  Reading reading;
  bool whole_path = false;
  bool standardise = false;
  Index folds = 0;  ///< 0 for no cross-validation.
  RegressionTerms terms;
  SolverFlags solver;
};

/// Parses the arguments, checks them, and returns the exit code of `job`, as `CommandLine::run` does.
int run_with_fit_flags(CommandLine& command, int argc, const char* const* argv,
                       const std::function<Status(const FitFlags&)>& job);

}  // namespace minty::examples
