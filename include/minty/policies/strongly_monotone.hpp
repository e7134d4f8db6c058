// Restarts every e/(λμ) evaluations, the best interval for Kim's method on the resolvent J_{λA} of a
// μ-strongly monotone A (Kim, §5).
#pragma once

#include <algorithm>
#include <cmath>
#include <minty/policies/every.hpp>
#include <numbers>

namespace minty {

struct StronglyMonotone {
  double modulus = 0;  ///< μ > 0.
  double step = 1;     ///< λ > 0: the step that the splitting was given.

  void validate() const {
    detail::require_positive("StronglyMonotone.modulus", modulus);
    detail::require_positive("StronglyMonotone.step", step);
  }

  Index interval() const {
    return static_cast<Index>(std::clamp(std::round(std::numbers::e / (step * modulus)), 1.0, 1e9));
  }

  bool due(const Epoch& epoch) const { return Every{interval()}.due(epoch); }
  Index check_within(Index count) const { return Every{interval()}.check_within(count); }

  bool operator==(const StronglyMonotone&) const = default;
};

}  // namespace minty
