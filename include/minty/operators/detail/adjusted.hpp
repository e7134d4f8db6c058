// g(x) = weight · f(scale∘x − shift) + ⟨slope, x⟩ + (curvature/2)‖x − centre‖², and the same of an operator.
// Five rules of calculus are cases of it. Where f is entrywise so is g, and it fuses as f does.
#pragma once

#include <minty/core/detail/scratch.hpp>
#include <minty/operators/detail/argument_checks.hpp>
#include <minty/operators/detail/conjugate_values.hpp>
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
  static constexpr bool reads_shape = ReadsShape<F>;
  static constexpr OnComplex on_complex =
      !one_scale || on_parts_with<decltype(Rule::shift), decltype(Rule::slope), decltype(Rule::centre)> ==
                        OnComplex::undefined
          ? OnComplex::undefined
      : on_complex_of<F> == OnComplex::parts ? OnComplex::parts
                                             : handed_on<F>;
  static constexpr double lipschitz_margin = lipschitz_margin_of<F>;
  static constexpr Traits traits = [] {
    Traits kept = traits_of<F>;
    ((kept.*Lost = false), ...);
    return kept;
  }();

  auto shape() const {
    return common_shape("the matrix", f_, rule_.scale, rule_.shift, rule_.slope, rule_.centre);
  }

  Adjusted(F f, Rule rule)
      : f_(std::move(f)),
        rule_(std::move(rule)),
        size_(common_size("the vector", f_, rule_.scale, rule_.shift, rule_.slope, rule_.centre)) {
    require_fits(f_, shape());
    for_entries(held(rule_.scale), [&](Index, Index, auto entry) {
      gain_ = std::max(gain_, static_cast<double>(entry * entry));
    });
  }

  Index size() const { return size_; }
  double lipschitz() const { return rule_.weight * gain_ * lipschitz_of(f_) + rule_.curvature; }

  Shape<> sizes_as_matrix() const
    requires requires(const Held<F>& f) { f.sizes_as_matrix(); }
  {
    return held(f_).sizes_as_matrix();
  }

  bool adds_a_number() const {
    require_fit_for_complex(f_);
    return is_nonzero_number(rule_.shift) || is_nonzero_number(rule_.slope) ||
           is_nonzero_number(rule_.centre);
  }

  double counted_work(Index size) const { return work_of(f_, size); }

  double step_hint() const {
    const double hint = detail::step_hint(f_);
    return 1 / ((hint > 0 ? rule_.weight * gain_ / hint : 0) + rule_.curvature);
  }

  template <Dense X, class Scalar = RealOf<X>>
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
    auto&& slope = work_like(x, second_);
    held(f_).apply(inner_point(x), slope);
    transform(
        x, out,
        [c = coefficients<RealOf<X>>(), inner = real_parts(slope.data())]<class V>(auto at, const V& v) -> V {
          return c.weight * at(c.scale) * at(inner) + at(c.slope) + c.curvature * (v - at(c.centre));
        });
  }

  /// Without the curvature, weight·f*(w) + ⟨weight·w, shift⟩. With it, the supremum is taken at a prox.
  template <Dense Y, class Scalar = RealOf<Y>>
  Scalar conjugate_value(const Y& y) const
    requires KnowsConjugate<F, VectorLike<Y>> && HasValue<F, VectorLike<Y>> && (!traits.inexact)
  {
    const auto c = coefficients<Scalar>();
    if (c.curvature == 0) {
      auto&& w = inner_slope(y);
      return c.weight * (conjugate_value_of(f_, w, second_) + dot(rule_.shift, w));
    }
    // The maximiser u has y − slope − curvature·(u − centre) in the subdifferential of the rest.
    auto&& u = second_.like(y);
    transform(y, u, [c]<class V>(auto at, const V& v) -> V {
      return at(c.centre) + (v - at(c.slope)) / c.curvature;
    });
    auto&& inner = work_like(y, first_);
    transform(u, inner, [c]<class V>(auto at, const V& v) -> V { return at(c.scale) * v - at(c.shift); });
    if constexpr (one_scale) {
      held(f_).resolvent(std::as_const(inner), c.weight * c.scale * c.scale / c.curvature, inner);
    } else {
      transform(inner, inner,
                [c, prox = held(f_).template entrywise<Scalar>()]<class V>(auto at, const V& v) -> V {
                  return prox(at, v, V(c.weight / c.curvature * at(c.scale).square()));
                });
    }
    transform(inner, u, [c](auto at, const auto& v) { return c.result(at, v); });
    return std::real(u.dot(entries_of(y))) - value(u);
  }

  /// A slope moves the domain of the conjugate off the ray through y, which is then in it or not.
  template <Dense Y, class Scalar = RealOf<Y>>
  Scalar conjugate_share(const Y& y) const
    requires KnowsConjugate<F, VectorLike<Y>> && (!traits.inexact)
  {
    if (rule_.curvature > 0) return 1;
    const Scalar share = conjugate_share_of(f_, inner_slope(y), second_);
    const bool is_tilted = !Number<decltype(Rule::slope)> || is_nonzero_number(rule_.slope);
    return is_tilted ? Scalar(is_noise_in<Scalar>(1 - share, 1) ? 1 : 0) : share;
  }

  /// An inexact f takes a tolerance too.
  template <Dense X>
  ResolventResult<F> resolvent(const X& x, RealOf<X> step, Dense auto&& out,
                               std::same_as<double> auto... tolerance) const {
    check_call(*this, x, step, out);
    if constexpr (acts_entrywise && (!Complex<X> || on_complex == OnComplex::parts)) {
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
  /// For an argument of f.
  decltype(auto) work_like(const auto& x, const Scratch& scratch) const {
    return scratch.like(x, shape_for<F>(shape(), x));
  }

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
  ResolventResult<F> resolve_through_f(const X& x, RealOf<X> step, auto& out, auto... tolerance) const {
    const auto c = coefficients<RealOf<X>>();
    auto&& u = work_like(x, first_);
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
    decltype(auto) u = work_like(x, first_);
    transform(x, u, [c = coefficients<RealOf<X>>()]<class V>(auto at, const V& v) -> V {
      return at(c.scale) * v - at(c.shift);
    });
    return u;
  }

  /// w = (y − slope)/(weight·scale).
  template <class Y>
  auto inner_slope(const Y& y) const -> decltype(work_like(y, Scratch{})) {
    check_argument(*this, y);
    decltype(auto) w = work_like(y, first_);
    transform(y, w, [c = coefficients<RealOf<Y>>()]<class V>(auto at, const V& v) -> V {
      return (v - at(c.slope)) / (c.weight * at(c.scale));
    });
    return w;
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
OwnedEntries<T> finite_parameter(std::string_view name, T&& given) {
  OwnedEntries<T> stored(std::forward<T>(given));
  require_finite(name, held(stored));
  return stored;
}

}  // namespace minty::detail
