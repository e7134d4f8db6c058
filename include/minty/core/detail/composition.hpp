// Which policies may drive which splittings.
#pragma once

#include <minty/core/bound.hpp>

namespace minty::detail {

/// Refuses a composition with no theory behind it.
template <class S, class P>
constexpr bool check_compatible() {
  constexpr bool may_drive = traits_of<S>.firmly_nonexpansive || policy_traits_of<P>.plain;
  constexpr bool convex_enough = !policy_traits_of<P>.needs_convex_function || traits_of<S>.subdifferential;
  static_assert(may_drive,
                "minty: frb and its variants are not firmly nonexpansive, so they take only ProximalPoint. "
                "To use another policy, build the splitting with frb_resolvent(A, B, step)");
  static_assert(convex_enough || !may_drive,
                "minty: this policy needs T to be the prox of a convex function, such as inclusion(f) or "
                "alm. To run it with no guarantee, wrap the splitting in minty::assume_convex");
  return may_drive && convex_enough;
}

/// The same, and of the policy's parameters.
template <class S, class P>
void require_compatible(const P& policy) {
  check_compatible<S, P>();
  validate_parameters(policy);
  if constexpr (!traits_of<S>.firmly_nonexpansive && requires { policy.relaxation; }) {
    require_range("ProximalPoint.relaxation", policy.relaxation, policy.relaxation == 1,
                  "1 with frb and its variants; frb_resolvent takes any");
  }
}

}  // namespace minty::detail
