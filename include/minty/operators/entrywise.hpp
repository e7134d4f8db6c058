// The base of operators that act entry by entry. They state their formulas on
// one block, and splittings fuse those into their own passes.
#pragma once

#include <minty/core/blocks.hpp>
#include <minty/operators/parameters.hpp>

namespace minty::detail {

template <class Op>
class Entrywise;

/// `op.entrywise<Scalar>()` is a closure (at, x, step) → prox of the block x,
/// with a step for each entry. `op.conjugate_entrywise<Scalar>()`, if there is
/// one, is the same for the conjugate function.
template <class Op>
concept ActsEntrywise = std::derived_from<Held<Op>, Entrywise<Held<Op>>>;

/// Holds entries side by side: a view of `x` if it can be, or else its value.
template <Dense X>
decltype(auto) contiguous(const X& x) {
  if constexpr (Contiguous<X>) {
    return (x);
  } else {
    return VectorLike<X>(x);
  }
}

/// out = formula(at, x), block by block. `out` may be `x`.
template <Dense X, Contiguous Out>
void transform(const X& x, Out& out, const auto& formula) {
  const auto& in = contiguous(x);
  Pass<VectorLike<X>>(x.size()).assign(
      out.data(), [formula, data = in.data()](auto at) { return formula(at, at(data)); });
}

/// The sum of formula(at, x) over all entries.
template <Dense X>
typename X::Scalar sum_over(const X& x, const auto& formula) {
  const auto& in = contiguous(x);
  return Pass<VectorLike<X>>(x.size()).sum(
      [formula, data = in.data()](auto at) { return formula(at, at(data)); });
}

template <class Op>
class Entrywise {
 public:
  template <Dense X>
  void resolvent(const X& x, ScalarOf<X> step, Contiguous auto&& out) const {
    const auto& op = static_cast<const Op&>(*this);
    check_call(op, x, step, out);
    transform(x, out, [step, prox = op.template entrywise<ScalarOf<X>>()](auto at, const auto& values) {
      return prox(at, values, at(step));
    });
  }
};

/// The prox of the conjugate, as a closure like that of `entrywise`. By
/// Moreau's identity it is x − step · prox_{f/step}(x/step).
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

}  // namespace minty::detail
