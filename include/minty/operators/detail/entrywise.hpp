// The base of operators that act entry by entry. They state their formulas on one block, and splittings fuse
// those into their own passes.
#pragma once

#include <minty/operators/detail/moduli.hpp>
#include <minty/operators/detail/parameters.hpp>

namespace minty::detail {

/// `op.entrywise<Scalar>()` is a closure (at, x, step) → prox of the block x, with a step for each entry.
/// `op.conjugate_entrywise<Scalar>()`, if there is one, is the same for the conjugate function.
template <class Op>
concept ActsEntrywise = Held<Op>::acts_entrywise;

/// out = formula(at, x), block by block; of a complex x, on its parts. `out` may be `x`.
template <Dense X, Dense Out>
void transform(const X& x, Out& out, const auto& formula) {
  const auto& in = contiguous(x);
  write_through(out, [&](auto* result) {
    Pass<RealEntries<X>>(real_size(x))
        .assign(real_parts(result),
                [formula, data = real_parts(in.data())](auto at) { return formula(at, at(data)); });
  });
}

/// The sum of formula(at, x) over all entries, or over their parts.
template <Dense X>
RealOf<X> sum_over(const X& x, const auto& formula) {
  const auto& in = contiguous(x);
  return Pass<RealEntries<X>>(real_size(x)).sum([formula, data = real_parts(in.data())](auto at) {
    return formula(at, at(data));
  });
}

template <class Op, class X>
concept ActsOnModuli = Complex<X> && on_complex_of<Op> == OnComplex::moduli;

/// out = one of the formulas of Op, at x.
template <class Op, Dense X>
void transform_as(const X& x, Dense auto& out, const auto& formula) {
  if constexpr (ActsOnModuli<Op, X>) {
    transform_moduli(x, out, formula);
  } else {
    transform(x, out, formula);
  }
}

template <class Op, Dense X>
RealOf<X> sum_as(const X& x, const auto& formula) {
  if constexpr (ActsOnModuli<Op, X>) {
    return sum_over_moduli(x, formula);
  } else {
    return sum_over(x, formula);
  }
}

template <class Op, Dense X>
void resolve_entrywise(const Op& op, const X& x, RealOf<X> step, Dense auto& out) {
  transform_as<Op>(x, out, [step, prox = op.template entrywise<RealOf<X>>()](auto at, const auto& values) {
    return prox(at, values, at(step));
  });
}

/// Op also states `term<Scalar>()`, a closure (at, x) → the value at each entry, and if it is smooth,
/// `slope<Scalar>()`, the same for the derivative.
template <class Op>
class Entrywise {
 public:
  static constexpr bool acts_entrywise = true;

  template <Dense X>
  void resolvent(const X& x, RealOf<X> step, Dense auto&& out) const {
    check_call(op(), x, step, out);
    resolve_entrywise(op(), x, step, out);
  }

  template <Dense X>
  RealOf<X> value(const X& x) const {
    check_argument(op(), x);
    return sum_as<Op>(x, op().template term<RealOf<X>>());
  }

  /// Where Op states `conjugate_term<Scalar>()`, which is to f* what `term` is to f.
  template <Dense Y, class Self = Op>
    requires requires { &Self::template conjugate_term<RealOf<Y>>; }
  RealOf<Y> conjugate_value(const Y& y) const {
    check_argument(op(), y);
    return sum_as<Op>(y, op().template conjugate_term<RealOf<Y>>());
  }

  template <Dense X, class Self = Op>
    requires(Self::traits.cocoercive || Self::has_gradient)
  void apply(const X& x, Dense auto&& out) const {
    check_call(op(), x, out);
    transform_as<Op>(x, out, op().template slope<RealOf<X>>());
  }

 private:
  const Op& op() const { return static_cast<const Op&>(*this); }
};

/// The same, with one parameter that is a number, a vector or a matrix.
template <class Op, Parameter P>
class EntrywiseWith : public Entrywise<Op> {
 public:
  using DataParts = PartsOf<Op, P>;
  using Vector = VectorOf<P>;

  Index size() const { return size_of(parameter_); }
  auto shape() const { return shape_of(parameter_); }
  bool adds_a_number() const {
    return on_complex_of<Op> == OnComplex::parts && is_nonzero_number(parameter_);
  }

 protected:
  explicit EntrywiseWith(P parameter) : parameter_(std::move(parameter)) {}

  const Held<P>& parameter() const { return held(parameter_); }

  /// For a closure to capture, and to load with `at`.
  template <class Scalar>
  auto parameter_lanes() const {
    return lanes<Scalar>(parameter_);
  }

 private:
  P parameter_;
};

/// 0 where lower ≤ x ≤ upper up to rounding, and infinite elsewhere.
template <class V, class Scalar = typename V::Scalar>
V bounds_indicator(const V& x, const std::type_identity_t<V>& lower, const std::type_identity_t<V>& upper) {
  const V slack = membership_slack<Scalar>(0) * (1 + x.abs());
  return (x + slack >= lower && x - slack <= upper)
      .select(V::Zero(), V::Constant(indicator_value<Scalar>(false)));
}

/// The same where |x| ≤ radius, with no units.
template <class V, class Scalar = typename V::Scalar>
V ball_indicator(const V& x, std::type_identity_t<Scalar> radius) {
  return x.unaryExpr([radius](Scalar entry) {
    return indicator_value<Scalar>(is_noise_in(std::abs(entry) - radius, radius));
  });
}

/// The prox of the conjugate, as a closure like that of `entrywise`. By Moreau's identity it is x − step ·
/// prox_{f/step}(x/step).
template <class Scalar, class Op>
auto conjugate_formula(const Op& op) {
  if constexpr (requires { op.template conjugate_entrywise<Scalar>(); }) {
    return op.template conjugate_entrywise<Scalar>();
  } else {
    return [prox = op.template entrywise<Scalar>()]<class V>(auto at, const V& x, const V& step) -> V {
      const V inverse = Scalar{1} / step;
      return x - step * prox(at, V(inverse * x), inverse);
    };
  }
}

/// x first, so that a NaN in it comes through.
template <class V>
V clamp(const V& x, const std::type_identity_t<V>& lower, const std::type_identity_t<V>& upper) {
  return x.max(lower).min(upper);
}

/// Soft thresholding.
template <class V>
V shrink(const V& x, const std::type_identity_t<V>& threshold) {
  return x - clamp(x, -threshold, threshold);
}

/// ⟨parameter, x⟩.
template <Dense X>
RealOf<X> dot(const Parameter auto& parameter, const X& x) {
  return sum_over(x, [p = lanes<RealOf<X>>(parameter)]<class V>(auto at, const V& values) -> V {
    return at(p) * values;
  });
}

}  // namespace minty::detail
