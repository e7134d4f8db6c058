// The inverse A⁻¹ of an operator, which for A = ∂f is ∂f*. By Moreau's identity its resolvent is
// x − step · J_{A/step}(x/step).
#pragma once

#include <minty/core/detail/scratch.hpp>
#include <minty/operators/detail/argument_checks.hpp>
#include <minty/operators/detail/entrywise.hpp>

namespace minty {
namespace detail {

template <Resolvent A>
class Inverse {
 public:
  using DataParts = PartsOf<Inverse, A>;
  using Vector = VectorOf<A>;
  static constexpr bool leaves_scalar_open = !FixesScalar<A>;
  static constexpr bool acts_entrywise = ActsEntrywise<A>;
  static constexpr Traits traits = [] {
    Traits kept = with_trait(traits_of<A>, &Traits::cocoercive, false);
    std::swap(kept.indicator, kept.homogeneous);
    return kept;
  }();

  explicit Inverse(A a) : a_(std::move(a)) {}

  Index size() const { return size_of(a_); }
  double step_hint() const { return 1 / detail::step_hint(a_); }

  /// The conjugate of a homogeneous f is the indicator of the points that its prox sends to zero.
  template <Dense X, class Scalar = typename X::Scalar>
  Scalar value(const X& x) const
    requires(HasConjugateValue<A, X> || traits_of<A>.homogeneous)
  {
    if constexpr (HasConjugateValue<A, X>) {
      return held(a_).conjugate_value(x);
    } else {
      auto&& u = scratch_.like(x);
      held(a_).resolvent(std::as_const(u = as_vector(x)), Scalar{1}, u);
      return indicator_value<Scalar>(at_most(u.norm(), 0, x.norm()));
    }
  }

  template <Dense X>
  auto conjugate_value(const X& x) const
    requires HasValue<A, X>
  {
    return held(a_).value(x);
  }

  /// An inexact A takes a tolerance too.
  template <Dense X>
  ResolventResult<A> resolvent(const X& x, ScalarOf<X> step, auto&& out,
                               std::same_as<double> auto... tolerance) const {
    check_call(*this, x, step, out);
    if constexpr (acts_entrywise) {
      resolve_entrywise(*this, x, step, out);
    } else {
      auto&& u = scratch_.like(x);
      u = x / step;
      if constexpr (traits.inexact) {
        const Certificate inner =
            held(a_).resolvent(std::as_const(u), 1 / step, u, tolerance / static_cast<double>(step)...);
        out = x - step * u;
        return Certificate{inner.error * static_cast<double>(step), inner.iterations};
      } else {
        held(a_).resolvent(std::as_const(u), 1 / step, u);
        out = x - step * u;
      }
    }
  }

  template <class Scalar>
  auto entrywise() const {
    return conjugate_formula<Scalar>(held(a_));
  }

  template <class Scalar>
  auto conjugate_entrywise() const {
    return held(a_).template entrywise<Scalar>();
  }

 private:
  mutable A a_;
  Scratch scratch_;
};

}  // namespace detail

template <class A>
auto inverse(A a) {
  if constexpr (detail::check_resolvents<A>()) return detail::Inverse<A>(std::move(a));
}

/// f*(y) = sup ⟨y, x⟩ − f(x). It has a `value` where f is homogeneous or has a `conjugate_value`.
template <class F>
auto conjugate(F f) {
  return minty::inverse(std::move(f));
}

}  // namespace minty
