// The default restart rule. Its thresholds are those of the cuPDLPx solver.
#pragma once

#include <minty/core/bound.hpp>

namespace minty {

struct Adaptive {
  /// Restart once the residual is down to this share of the epoch's first.
  double sufficient = 0.2;
  /// Or down to this share, and higher than at the check before.
  double necessary = 0.5;
  /// Or once the epoch is this share of all evaluations.
  double longest = 0.36;

  void validate() const {
    detail::require_range("Adaptive.sufficient", sufficient, sufficient >= 0 && sufficient < 1, "in [0, 1)");
    detail::require_range("Adaptive.necessary", necessary, necessary >= 0 && necessary < 1, "in [0, 1)");
    detail::require_positive("Adaptive.longest", longest);
  }

  bool due(const Epoch& epoch) const {
    const double r = epoch.residual;
    return epoch.count > 1 &&
           (r <= sufficient * epoch.first_residual ||
            (r <= necessary * epoch.first_residual && r > epoch.previous_residual) ||
            static_cast<double>(epoch.count) >= longest * static_cast<double>(epoch.total));
  }

  bool operator==(const Adaptive&) const = default;
};

}  // namespace minty
