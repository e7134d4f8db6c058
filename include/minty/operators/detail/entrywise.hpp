// The base of operators that act entry by entry. They state their formulas on one block, and splittings fuse
// those into their own passes.
#pragma once

#include <minty/core/detail/blocks.hpp>
#include <minty/operators/detail/parameters.hpp>

namespace minty::detail {

/// `op.entrywise<Scalar>()` is a closure (at, x, step) → prox of the block x, with a step for each entry.
/// `op.conjugate_entrywise<Scalar>()`, if there is one, is the same for the conjugate function.
template <class Op>
concept ActsEntrywise = Held<Op>::acts_entrywise;

/// out = formula(at, x), block by block. `out` may be `x`.
template <Dense X, Dense Out>
void transform(const X& x, Out& out, const auto& formula) {
  const auto& in = contiguous(x);
  write_through(out, [&](auto* result) {
    Pass<VectorLike<X>>(x.size()).assign(
        result, [formula, data = in.data()](auto at) { return formula(at, at(data)); });
  });
}

/// The sum of formula(at, x) over all entries.
template <Dense X>
typename X::Scalar sum_over(const X& x, const auto& formula) {
  const auto& in = contiguous(x);
  return Pass<VectorLike<X>>(x.size()).sum(
      [formula, data = in.data()](auto at) { return formula(at, at(data)); });
}

template <Dense X>
void resolve_entrywise(const auto& op, const X& x, ScalarOf<X> step, Dense auto& out) {
  transform(x, out, [step, prox = op.template entrywise<ScalarOf<X>>()](auto at, const auto& values) {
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
  void resolvent(const X& x, ScalarOf<X> step, Dense auto&& out) const {
    check_call(op(), x, step, out);
    resolve_entrywise(op(), x, step, out);
  }

  template <Dense X>
  ScalarOf<X> value(const X& x) const {
    check_argument(op(), x);
    return sum_over(x, op().template term<ScalarOf<X>>());
  }

  template <Dense X, class Self = Op>
    requires(Self::traits.cocoercive || Self::has_gradient)
  void apply(const X& x, Dense auto&& out) const {
    check_call(op(), x, out);
    transform(x, out, op().template slope<ScalarOf<X>>());
  }

 private:
  const Op& op() const { return static_cast<const Op&>(*this); }
};

/// The same, with one parameter that is a number or a vector.
template <class Op, Parameter P>
class EntrywiseWith : public Entrywise<Op> {
 public:
  using DataParts = PartsOf<Op, P>;
  using Vector = VectorOf<P>;

  Index size() const { return size_of(parameter_); }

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
ScalarOf<X> dot(const Parameter auto& parameter, const X& x) {
  return sum_over(x, [p = lanes<ScalarOf<X>>(parameter)]<class V>(auto at, const V& values) -> V {
    return at(p) * values;
  });
}

}  // namespace minty::detail
