// Which policies may drive which splittings.
#pragma once

#include <minty/core/abilities.hpp>
#include <minty/core/bound.hpp>

namespace minty::detail {

template <class S>
concept IsExtragradient = Held<S>::looks_ahead;

/// Refuses a composition for which minty has no guarantee.
template <class S, class P>
constexpr bool check_compatible() {
  constexpr Traits map = traits_of<S>;
  constexpr PolicyTraits policy = policy_traits_of<P>;
  if constexpr (IsExtragradient<S>) {
    static_assert(
        DrivesExtragradient<P>,
        "minty: extragradient takes only Automatic, Halpern, Symplectic and ProximalPoint, Restarted or "
        "not. To use another policy, build the splitting with frb_resolvent(A, B, step)");
    return DrivesExtragradient<P>;
  } else if constexpr (map.gradient_step && !map.firmly_nonexpansive) {
    constexpr bool may_drive = policy.plain || policy.takes_gradient_steps;
    static_assert(may_drive,
                  "minty: the step of fista is not firmly nonexpansive, so it takes only GulerFirst, "
                  "Restarted{GulerFirst{}} or ProximalPoint. For another policy, use forward_backward(g, f)");
    return may_drive;
  } else {
    constexpr bool may_drive = map.firmly_nonexpansive || policy.plain;
    constexpr bool convex_enough = !policy.needs_convex_function || map.subdifferential;
    static_assert(
        may_drive,
        "minty: frb and its variants are not firmly nonexpansive, so they take only ProximalPoint. "
        "To use another policy, build the splitting with frb_resolvent(A, B, step) or extragradient(A, B)");
    static_assert(convex_enough || !may_drive,
                  "minty: this policy needs T to be the prox of a convex function, such as inclusion(f) or "
                  "alm. For FISTA, use fista(f, g) in place of forward_backward(g, f). To run it with no "
                  "guarantee, wrap the splitting in minty::assume_convex");
    return may_drive && convex_enough;
  }
}

/// The same, and of the policy's parameters.
template <class S, class P>
void require_compatible(const P& policy) {
  check_compatible<S, P>();
  validate_parameters(policy);
  if constexpr (IsExtragradient<S> && DrivesExtragradient<P>) {
    policy.validate_for_extragradient();
  } else if constexpr (!traits_of<S>.firmly_nonexpansive && requires { policy.relaxation; }) {
    require_range("ProximalPoint.relaxation", policy.relaxation, policy.relaxation == 1,
                  traits_of<S>.gradient_step ? "1 with fista; forward_backward takes any"
                                             : "1 with frb and its variants; frb_resolvent takes any");
  }
}

}  // namespace minty::detail
