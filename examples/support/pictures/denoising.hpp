// Total-variation denoising of a picture, under a policy that is chosen by name.
#pragma once

#include <ostream>

#include "support/pictures/restoring.hpp"

namespace minty::examples {

/// Its `error` is the relative duality gap.
using Denoised = Restored;

/// Denoises each colour in place, and leaves alpha alone. A long solve shows its progress on standard error.
/// With `trace`, the first colour writes its CSV trace there instead.
Denoised denoise(Image& image, double weight, const SolverFlags& flags, std::ostream* trace = nullptr);

}  // namespace minty::examples
