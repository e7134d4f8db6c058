// What is known of an operator, a splitting or a policy at compile time.
#pragma once

#include <minty/core/detail/ownership.hpp>

namespace minty {

/// An operator, a linear map or a splitting declares `static constexpr Traits traits{...}`.
struct Traits {
  /// The operator is ∂f for a convex f. Of a splitting: T is the prox of a convex function.
  bool subdifferential = false;
  /// Entry i of the result depends on entry i of the argument alone.
  bool separable = false;
  /// f is the indicator of a set, so the resolvent is a projection at every step.
  bool indicator = false;
  /// f(tx) = t·f(x) for all t > 0, as for a norm or the indicator of a cone.
  bool homogeneous = false;
  /// The forward operator is cocoercive, as the gradient of a smooth convex function is.
  bool cocoercive = false;
  /// `resolvent` (of a splitting: `apply`) takes a tolerance and returns a `Certificate`.
  bool inexact = false;
  /// The error in that certificate is an estimate, not a proof. The driver then draws nothing from it.
  bool estimates_error = false;
  /// Right by construction, so that the driver need not test it for monotonicity.
  bool trusted = false;
  /// Of a splitting: T differs from one evaluation to the next, as under a schedule of steps.
  bool time_varying = false;
  /// Of a splitting: false for a method such as FRB, which most policies may not drive.
  bool firmly_nonexpansive = true;
  /// Of a splitting: T is a proximal gradient step on a convex f + g that passes the descent lemma.
  bool gradient_step = false;
};

/// A policy declares `static constexpr PolicyTraits traits{...}`.
struct PolicyTraits {
  /// It can run T as it stands, y ← Ty, which is all that a method such as FRB allows.
  bool plain = false;
  /// Each query is an average of the start and of nonexpansive images, so errors in T only add up.
  bool averaging = false;
  /// Its theory needs T to be the prox of a convex function.
  bool needs_convex_function = false;
  /// Its `bound` is on the least residual so far, not on the latest.
  bool bounds_least_residual = false;
  /// Its theory also holds where T is a proximal gradient step.
  bool takes_gradient_steps = false;
};

namespace detail {

template <class Kind, class T>
constexpr Kind declared_traits() {
  if constexpr (requires {
                  { T::traits } -> std::convertible_to<Kind>;
                }) {
    return T::traits;
  } else {
    return {};
  }
}

}  // namespace detail

template <class T>
inline constexpr Traits traits_of = detail::Dense<detail::Held<T>> || detail::Sparse<detail::Held<T>>
                                        ? Traits{.trusted = true}
                                        : detail::declared_traits<Traits, detail::Held<T>>();

template <class P>
inline constexpr PolicyTraits policy_traits_of = detail::declared_traits<PolicyTraits, P>();

namespace detail {

/// `traits` with one of them changed.
constexpr Traits with_trait(Traits traits, bool Traits::*trait, bool value) {
  traits.*trait = value;
  return traits;
}

/// The traits of a splitting made of these parts.
template <class... Parts>
inline constexpr Traits joint_traits{.inexact = (traits_of<Parts>.inexact || ...),
                                     .estimates_error = (traits_of<Parts>.estimates_error || ...),
                                     .trusted = (traits_of<Parts>.trusted && ...)};

}  // namespace detail
}  // namespace minty
