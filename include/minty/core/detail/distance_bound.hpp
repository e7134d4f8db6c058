// A policy's bound r_n² ≤ b_n R², read backwards: R ≥ r_n/√b_n.
#pragma once

#include <algorithm>
#include <cmath>
#include <minty/core/bound.hpp>

namespace minty::detail {

class DistanceBound {
 public:
  double value() const { return value_; }

  /// Takes in a checked evaluation whose certified error is `error`.
  template <class P>
  void observe(const P& policy, const Epoch& epoch, double error) {
    if (epoch.count == 1) {
      checks_ = 0;
      errors_ = 0;
      least_ = infinity;
    }
    ++checks_;
    errors_ += error;
    least_ = std::min(least_, epoch.residual);
    // Any query is at least its residual away from a fixed point.
    if (epoch.count == 1) {
      value_ = std::max(value_, epoch.residual - error);
    } else {
      value_ = std::max(value_, implied_by(policy, epoch));
    }
  }

 private:
  template <class P>
  double implied_by(const P& policy, const Epoch& epoch) const {
    constexpr PolicyTraits traits = policy_traits_of<P>;
    if constexpr (requires {
                    policy.policy;
                    policy.rule;
                  }) {
      return implied_by(policy.policy, epoch);
    } else if constexpr (Bounded<P>) {
      if constexpr (requires { policy.modulus > 0; }) {
        // Nothing has shown that the operator has it.
        if (policy.modulus > 0) return 0;
      }
      if (errors_ > 0 && !traits.averaging) return 0;
      if (traits.bounds_least_residual && checks_ < epoch.count) return 0;
      // The queries of an averaging policy stay within twice the summed errors of the exact ones.
      const double residual = traits.bounds_least_residual ? least_ : epoch.residual - 2 * errors_;
      return residual / std::sqrt(policy.bound(epoch.count));
    } else {
      return 0;
    }
  }

  double value_ = 0;
  Index checks_ = 0;
  double errors_ = 0;
  double least_ = infinity;
};

}  // namespace minty::detail
