// Restarts whenever the residual rises (Kim, footnote 3). It checks every evaluation.
#pragma once

#include <minty/core/concepts.hpp>

namespace minty {

struct OnIncrease {
  static bool due(const Epoch& epoch) { return epoch.residual > epoch.previous_residual; }
  static Index check_within(Index /*count*/) { return 1; }

  bool operator==(const OnIncrease&) const = default;
};

}  // namespace minty
