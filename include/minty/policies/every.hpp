// Restarts at a fixed interval.
#pragma once

#include <minty/core/bound.hpp>

namespace minty {

struct Every {
  /// Evaluations in an epoch.
  Index interval = 100;

  void validate() const {
    detail::require(interval >= 1, "Every.interval is ", interval, ", but must be >= 1");
  }
  bool due(const Epoch& epoch) const { return epoch.count >= interval; }
  Index check_within(Index count) const { return interval - count; }

  bool operator==(const Every&) const = default;
};

}  // namespace minty
