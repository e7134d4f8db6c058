// The inverse A⁻¹ of an operator, which for A = ∂f is ∂f*. By Moreau's identity its resolvent is
// x − step · J_{A/step}(x/step).
#pragma once

#include <minty/core/detail/scratch.hpp>
#include <minty/operators/detail/argument_checks.hpp>
#include <minty/operators/detail/conjugate_values.hpp>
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
  static constexpr bool reads_shape = ReadsShape<A>;
  static constexpr OnComplex on_complex = acts_entrywise ? on_complex_of<A> : handed_on<A>;
  static constexpr Traits traits = [] {
    Traits kept = with_trait(traits_of<A>, &Traits::cocoercive, false);
    std::swap(kept.indicator, kept.homogeneous);
    return kept;
  }();

  explicit Inverse(A a) : a_(std::move(a)) {}

  Index size() const { return size_of(a_); }
  auto shape() const { return shape_of(a_); }
  bool adds_a_number() const { return require_fit_for_complex(a_), false; }
  double step_hint() const { return 1 / detail::step_hint(a_); }

  template <Dense X>
  RealOf<X> value(const X& x) const
    requires KnowsConjugate<A, X>
  {
    return conjugate_value_of(a_, x, scratch_);
  }

  template <Dense X>
  auto conjugate_value(const X& x) const
    requires HasValue<A, X>
  {
    return held(a_).value(x);
  }

  /// The domain of f itself is told by its prox.
  template <Dense X>
  RealOf<X> conjugate_share(const X& x) const
    requires(!traits.inexact && !traits.homogeneous && !traits_of<A>.cocoercive && HasValue<A, X>)
  {
    auto&& u = scratch_.like(x, shape_for<A>(x));
    held(a_).resolvent(std::as_const(u = x), std::numeric_limits<RealOf<X>>::min(), u);
    return is_noise_in((u - x).norm(), x.norm()) ? 1 : 0;
  }

  /// An inexact A takes a tolerance too.
  template <Dense X>
  ResolventResult<A> resolvent(const X& x, RealOf<X> step, auto&& out,
                               std::same_as<double> auto... tolerance) const {
    check_call(*this, x, step, out);
    if constexpr (acts_entrywise && (!Complex<X> || on_complex != OnComplex::own)) {
      resolve_entrywise(*this, x, step, out);
    } else {
      auto&& u = scratch_.like(x, shape_for<A>(x));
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
