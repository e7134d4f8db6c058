// g(x) = weight · f(scale∘x − shift) + ⟨slope, x⟩ + (curvature/2)‖x − centre‖², and the same of an operator.
// Five rules of calculus are cases of it. Where f is entrywise so is g, and it fuses as f does.
#pragma once

#include <minty/core/detail/scratch.hpp>
#include <minty/operators/detail/argument_checks.hpp>
#include <minty/operators/detail/entrywise.hpp>

namespace minty::detail {

template <Parameter Scale = double, Parameter Shift = double, Parameter Slope = double,
          Parameter Centre = double>
struct Adjustment {
  double weight = 1;
  Scale scale = 1;
  Shift shift = 0;
  Slope slope = 0;
  double curvature = 0;
  Centre centre = 0;
};

/// `Lost` lists the traits that the rule does not keep.
template <Resolvent F, class Rule, bool Traits::*... Lost>
class Adjusted {
  static constexpr bool one_scale = Number<decltype(Rule::scale)>;
  static_assert(
      one_scale || ActsEntrywise<F>,
      "minty: only an entrywise operator can be precomposed with a diagonal map that is no multiple of I");

 public:
  using DataParts = PartsOf<Adjusted, F, decltype(Rule::scale), decltype(Rule::shift), decltype(Rule::slope),
                            decltype(Rule::centre)>;
  static constexpr bool takes_matrices = true;
  using Vector = VectorOf<F, decltype(Rule::scale), decltype(Rule::shift), decltype(Rule::slope),
                          decltype(Rule::centre)>;
  static constexpr bool leaves_scalar_open = !FixesScalar<F> && one_scale && Number<decltype(Rule::shift)> &&
                                             Number<decltype(Rule::slope)> && Number<decltype(Rule::centre)>;
  static constexpr bool acts_entrywise = ActsEntrywise<F>;
  static constexpr double lipschitz_margin = lipschitz_margin_of<F>;
  static constexpr Traits traits = [] {
    Traits kept = traits_of<F>;
    ((kept.*Lost = false), ...);
    return kept;
  }();

  Adjusted(F f, Rule rule)
      : f_(std::move(f)),
        rule_(std::move(rule)),
        size_(common_size("the vector", f_, rule_.scale, rule_.shift, rule_.slope, rule_.centre)) {
    for_entries(held(rule_.scale), [&](Index, Index, auto entry) {
      gain_ = std::max(gain_, static_cast<double>(entry * entry));
    });
  }

  Index size() const { return size_; }
  double lipschitz() const { return rule_.weight * gain_ * lipschitz_of(f_) + rule_.curvature; }

  double step_hint() const {
    const double hint = detail::step_hint(f_);
    return 1 / ((hint > 0 ? rule_.weight * gain_ / hint : 0) + rule_.curvature);
  }

  template <Dense X, class Scalar = typename X::Scalar>
  Scalar value(const X& x) const
    requires HasValue<F, VectorLike<X>>
  {
    const auto added = [c = coefficients<Scalar>()]<class V>(auto at, const V& v) -> V {
      return at(c.slope) * v + c.curvature / 2 * (v - at(c.centre)).square();
    };
    return static_cast<Scalar>(rule_.weight * held(f_).value(inner_point(x))) + sum_over(x, added);
  }

  template <Dense X>
  void apply(const X& x, Dense auto&& out) const
    requires ForwardOperator<F>
  {
    check_call(*this, x, out);
    auto&& slope = second_.like(x);
    held(f_).apply(inner_point(x), slope);
    transform(x, out,
              [c = coefficients<ScalarOf<X>>(), inner = slope.data()]<class V>(auto at, const V& v) -> V {
                return c.weight * at(c.scale) * at(inner) + at(c.slope) + c.curvature * (v - at(c.centre));
              });
  }

  /// An inexact f takes a tolerance too.
  template <Dense X>
  ResolventResult<F> resolvent(const X& x, ScalarOf<X> step, Dense auto&& out,
                               std::same_as<double> auto... tolerance) const {
    check_call(*this, x, step, out);
    if constexpr (acts_entrywise) {
      resolve_entrywise(*this, x, step, out);
    } else {
      return resolve_through_f(x, step, out, tolerance...);
    }
  }

  template <class Scalar>
  auto entrywise() const {
    return [c = coefficients<Scalar>(), prox = held(f_).template entrywise<Scalar>()]<class V>(
               auto at, const V& x, const V& step) {
      const V damped = c.damped(step, step);
      return c.result(at, prox(at, c.argument(at, x, step), V(c.weight * at(c.scale).square() * damped)));
    };
  }

 private:
  template <class Scalar>
  struct Coefficients {
    template <class P>
    using Lanes = decltype(lanes<Scalar>(std::declval<P>()));

    Scalar weight;
    Lanes<decltype(Rule::scale)> scale;
    Lanes<decltype(Rule::shift)> shift;
    Lanes<decltype(Rule::slope)> slope;
    Scalar curvature;
    Lanes<decltype(Rule::centre)> centre;

    Scalar inverse_scale;  // Where that is one number.

    // A fused pass cannot always move a division out of its loop, so the usual cases have none.
    template <class V>
    V damped(const V& values, const V& step) const {
      return curvature == 0 ? values : V(values / (1 + step * curvature));
    }

    /// The added terms move x and shorten the step; the change of variable follows.
    template <class V>
    V argument(auto at, const V& x, const V& step) const {
      return at(scale) * damped(V(x + step * (curvature * at(centre) - at(slope))), step) - at(shift);
    }

    template <class V>
    V result(auto at, const V& u) const {
      return one_scale ? V(inverse_scale * (u + at(shift))) : V((u + at(shift)) / at(scale));
    }
  };

  template <class Scalar>
  Coefficients<Scalar> coefficients() const {
    Scalar inverse = 0;
    if constexpr (one_scale) inverse = 1 / static_cast<Scalar>(rule_.scale);
    return {static_cast<Scalar>(rule_.weight),
            lanes<Scalar>(rule_.scale),
            lanes<Scalar>(rule_.shift),
            lanes<Scalar>(rule_.slope),
            static_cast<Scalar>(rule_.curvature),
            lanes<Scalar>(rule_.centre),
            inverse};
  }

  /// Changes to the variable of f, takes its resolvent there, and changes back.
  template <class X>
  ResolventResult<F> resolve_through_f(const X& x, ScalarOf<X> step, auto& out, auto... tolerance) const {
    const auto c = coefficients<ScalarOf<X>>();
    auto&& u = first_.like(x);
    transform(x, u, [c, step](auto at, const auto& v) { return c.argument(at, v, at(step)); });
    const auto inner_step = c.weight * c.scale * c.scale * step / (1 + step * c.curvature);
    const auto change_back = [&] {
      transform(u, out, [c](auto at, const auto& v) { return c.result(at, v); });
    };
    if constexpr (traits.inexact) {
      const Certificate inner =
          held(f_).resolvent(std::as_const(u), inner_step, u, tolerance * std::sqrt(gain_)...);
      change_back();
      return Certificate{inner.error / std::sqrt(gain_), inner.iterations};
    } else {
      held(f_).resolvent(std::as_const(u), inner_step, u);
      change_back();
    }
  }

  template <class X>
  decltype(auto) inner_point(const X& x) const {
    check_argument(*this, x);
    decltype(auto) u = first_.like(x);
    transform(x, u, [c = coefficients<ScalarOf<X>>()]<class V>(auto at, const V& v) -> V {
      return at(c.scale) * v - at(c.shift);
    });
    return u;
  }

  mutable F f_;
  Rule rule_;
  Index size_;
  double gain_ = 0;  // The largest squared scale.
  Scratch first_;
  Scratch second_;
};

template <bool Traits::*... Lost, class F, class Rule>
auto adjust(F f, Rule rule) {
  if constexpr (check_resolvents<F>()) return Adjusted<F, Rule, Lost...>(std::move(f), std::move(rule));
}

/// A number or a vector, in the form in which it is stored, and checked.
template <class T>
Owned<T> finite_parameter(std::string_view name, T&& given) {
  Owned<T> stored(std::forward<T>(given));
  require_finite(name, held(stored));
  return stored;
}

}  // namespace minty::detail
