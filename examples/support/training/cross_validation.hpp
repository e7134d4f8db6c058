// The choice of lambda by K-fold cross-validation.
#pragma once

#include "support/training/trainer.hpp"

namespace minty::examples {

struct Validation {
  std::vector<double> lambdas;        ///< Falling. Those whose fits converged in every fold.
  std::vector<double> losses;         ///< For each, the mean loss of a sample in the fit that left it out.
  std::size_t best = 0;               ///< The first of the least losses.
  Status status = Status::converged;  ///< Otherwise, how the fit of the next lambda ended in some fold.
};

/// The samples are dealt to the folds in turn; for the logistic loss, one class after the other. The lambdas
/// fall to `terms.l1`, or if that is 0, to 1e-4 of the largest, and 1e-2 for wide data.
Validation cross_validate(const Trainer& trainer, const Dataset& data, const RegressionTerms& terms,
                          bool logistic, Index folds);

}  // namespace minty::examples
