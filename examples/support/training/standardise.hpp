// Fits whose penalty does not depend on the units of the columns.
#pragma once

#include "support/training/trainer.hpp"

namespace minty::examples {

/// A trainer that divides each column by its standard deviation over the samples that it is given, and a
/// constant one by its size. The weights and the intercept come back in the units of the given columns.
Trainer standardising(const Trainer& trainer);

}  // namespace minty::examples
