// A policy's worst case.
#pragma once

#include <minty/core/detail/error.hpp>
#include <minty/core/detail/signatures.hpp>

namespace minty {
/// The most that r_n²/R² can be, over all firmly nonexpansive maps: r_n is the residual of evaluation n, and
/// R the distance from the start to a fixed point. Infinite for parameters with no guarantee. For a policy
/// that is given a modulus, only the operators that have it count.
template <Policy P>
double bound(const P& policy, Index n) {
  static_assert(detail::Bounded<P>,
                "minty: this policy has no bound on the residual. For Restarted, bound the policy inside it, "
                "with n counted from the latest restart");
  detail::validate_parameters(policy);
  detail::require(n >= 1, "the evaluation n is ", n, ", but must be >= 1");
  return policy.bound(n);
}

/// The least number of evaluations that is sure to bring the residual down to `tolerance`, from a start
/// within `distance` of a solution.
template <Policy P>
Index iterations_for(const P& policy, double tolerance, double distance) {
  detail::require_positive("tolerance", tolerance);
  detail::require_nonnegative("distance", distance);
  const auto suffices = [&](Index n) { return std::sqrt(bound(policy, n)) * distance <= tolerance; };
  Index enough = 1;
  for (; !suffices(enough); enough *= 2) {
    detail::require(enough <= std::numeric_limits<Index>::max() / 4, "this policy guarantees no residual of ",
                    tolerance, " from a distance of ", distance, " within ", enough, " iterations");
  }
  for (Index too_few = enough / 2; enough - too_few > 1;) {
    const Index middle = too_few + (enough - too_few) / 2;
    (suffices(middle) ? enough : too_few) = middle;
  }
  return enough;
}

}  // namespace minty
