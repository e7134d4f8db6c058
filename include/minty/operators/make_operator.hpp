// Operators from callables.
#pragma once

#include <minty/core/concepts.hpp>
#include <minty/core/detail/error.hpp>
#include <minty/core/detail/outputs.hpp>

namespace minty {
namespace detail {

template <class Function, Traits Declared>
struct CallableResolvent {
  static constexpr Traits traits = Declared;

  mutable Function function;

  template <class X>
  void resolvent(const X& x, RealOf<X> step, auto&& out) const
    requires(!Declared.inexact)
  {
    static_assert(std::invocable<Function&, const X&, RealOf<X>, decltype((out))>,
                  "minty: the callable of make_resolvent must take (const auto& x, double step, auto& out)");
    check_output<copies_argument<Function, 2, const X&, RealOf<X>&, decltype((out))>()>();
    function(x, step, out);
  }

  template <class X>
  Certificate resolvent(const X& x, RealOf<X> step, auto&& out, double tolerance) const
    requires(Declared.inexact)
  {
    check_output<copies_argument<Function, 2, const X&, RealOf<X>&, decltype((out)), double&>()>();
    return function(x, step, out, tolerance);
  }
};

template <class Function, Traits Declared>
struct CallableForward {
  static constexpr Traits traits = Declared;

  mutable Function function;
  double constant;

  double lipschitz() const { return constant; }

  template <class X>
  void apply(const X& x, auto&& out) const {
    static_assert(std::invocable<Function&, const X&, decltype((out))>,
                  "minty: the callable of make_forward must take (const auto& x, auto& out)");
    check_output<copies_argument<Function, 1, const X&, decltype((out))>()>();
    function(x, out);
  }
};

}  // namespace detail

/// `function(x, step, out)` sets out = (I + step·A)⁻¹x. With `Traits{.inexact = true}` it also takes a
/// tolerance, and returns a `Certificate`.
template <Traits Declared = Traits{}, std::move_constructible Function>
auto make_resolvent(Function function) {
  return detail::CallableResolvent<Function, Declared>{std::move(function)};
}

/// `function(x, out)` sets out = Bx. With `Traits{.cocoercive = true}`, B is (1/lipschitz)-cocoercive.
template <Traits Declared = Traits{}, std::move_constructible Function>
auto make_forward(Function function, double lipschitz = infinity) {
  detail::require(!detail::is_nan(lipschitz) && lipschitz >= 0, "lipschitz is ", lipschitz,
                  ", but must be >= 0");
  return detail::CallableForward<Function, Declared>{std::move(function), lipschitz};
}

}  // namespace minty
