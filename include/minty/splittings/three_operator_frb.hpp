// 0 ∈ Ax + Bx + Cx, with B monotone and L-Lipschitz and C (1/L₂)-cocoercive (Malitsky and Tam, (47)):
// x_{k+1} = J_{λA}(x_k − 2λB_k + λB_{k−1} − λCx_k).
#pragma once

#include <minty/splittings/detail/frb_variant.hpp>

namespace minty {
namespace detail {

template <Resolvent A, ForwardOperator B, ForwardOperator C>
struct ThreeOperatorFrb {
  using DataParts = PartsOf<ThreeOperatorFrb, A, B, C>;
  using Vector = VectorOf<A, B, C>;

  A a;
  B b;
  C c;
  double step;

  Index size() const { return size_of(c); }

  /// `extra` is Cx_k.
  void begin(const auto& x, auto& h) {
    begin_history(b, x, h);
    held(c).apply(x, h.extra);
  }

  void advance(const auto& x, auto& h, auto& next) {
    h.argument = x - h.step * (h.field + h.field - h.earlier_field + h.extra);
    h.resolve(a);
    next = h.resolved;
    h.shift(b, next);
    held(c).apply(std::as_const(next), h.extra);
  }

  static auto residual(const auto& h) { return (h.member() + h.field + h.extra).norm(); }
};

}  // namespace detail

/// It converges for a step below 2/(4L + L₂).
template <class A, class B, class C>
auto three_operator_frb(A a, B b, C c, std::optional<double> step = std::nullopt) {
  if constexpr (detail::check_resolvents<A>() && detail::check_forward<B, C>()) {
    detail::common_size("operator C", a, b, c);
    const double chosen =
        detail::frb_variant_step(step, 2 / (4 * detail::lipschitz_of(b) + detail::lipschitz_of(c)));
    return detail::on_one_variable(
        [&]<class... Ops>(Ops&&... operators) {
          return detail::FrbVariant(
              detail::ThreeOperatorFrb<Ops...>{std::forward<Ops>(operators)..., chosen});
        },
        std::move(a), std::move(b), std::move(c));
  }
}

}  // namespace minty
