// The steps of a fit: read, train and report.
#pragma once

#include "support/fitting/fit_flags.hpp"
#include "support/training/cross_validation.hpp"

namespace minty::examples {

/// For the logistic loss the targets become ±1: the larger number, or the later word,
/// is +1. Only those of the share are kept.
Dataset read_for_fit(const FitFlags& flags, Share share = {});

struct Fits {
  Path path;
  std::optional<Validation> validation;
  double seconds = 0;
};

/// All that the flags ask for.
Fits train(const FitFlags& flags, const Dataset& data, const Trainer& trainer);

/// Writes the weights, if asked to, and prints the last fit and what it was made from.
void report_fit(const FitFlags& flags, const Dataset& data, const Fits& fits);

}  // namespace minty::examples
