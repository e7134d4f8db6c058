// 0 ∈ Ax + Bx by Tseng's forward-backward-forward method, with two evaluations of B a step:
// u = J_{λA}(x − λBx), and x⁺ = u − λ(Bu − Bx).
#pragma once

#include <minty/splittings/detail/frb_variant.hpp>

namespace minty {
namespace detail {

template <Resolvent A, ForwardOperator B>
struct Tseng {
  A a;
  B b;
  double step;

  static void begin(const auto& /*x*/, auto& /*h*/) {}

  void advance(const auto& x, auto& h, auto& next) {
    h.shift(b, x);
    h.argument = x - h.step * h.field;
    h.resolve(a);
    h.shift(b, h.resolved);
    next = h.resolved - h.step * (h.field - h.earlier_field);
  }

  static auto residual(const auto& h) { return (h.member() + h.field).norm(); }
};

}  // namespace detail

/// It converges for a step below 1/L. The result's x is u.
template <class A, class B>
auto tseng(A a, B b, std::optional<double> step = std::nullopt) {
  if constexpr (detail::check_resolvents<A>() && detail::check_forward<B>()) {
    // On a rotation 1/(√2·L) is fastest, and steps near 1/L hardly move.
    const double chosen = detail::frb_variant_step(step, 0.72 / detail::lipschitz_of(b));
    return detail::on_one_variable(
        [&]<class... Ops>(Ops&&... operators) {
          return detail::FrbVariant(detail::Tseng<Ops...>{std::forward<Ops>(operators)..., chosen});
        },
        std::move(a), std::move(b));
  }
}

}  // namespace minty
