// The file that --output names.
#pragma once

#include "support/fitting/fitting.hpp"

namespace minty::examples {

/// Whether the indices of a LIBSVM file that never occur are listed too, with the weight 0, so that a weight
/// is found by its position. They are, unless they are most of them and more than 100,000.
bool lists_every_position(const Contents& contents);

/// A row for each feature, and a column for each fit.
std::string weights_as_csv(const Contents& contents, const Path& path, bool intercept);

std::string weights_as_json(const Contents& contents, const Fits& fits);

}  // namespace minty::examples
