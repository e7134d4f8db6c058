// FRB in a metric M (Malitsky and Tam, Remark 2.7): x_{k+1} = (M + λA)⁻¹(Mx_k − 2λB_k + λB_{k−1}).
#pragma once

#include <minty/splittings/detail/frb_variant.hpp>
#include <minty/splittings/metric_resolvent.hpp>

namespace minty {
namespace detail {

template <class A, ForwardOperator B, LinearMap M>
struct MetricFrb {
  MetricResolvent<A, M> a;
  B b;
  double step;

  /// `extra` is Mx_k.
  void begin(const auto& x, auto& h) {
    begin_history(b, x, h);
    a.weigh(x, h.extra);
  }

  void advance(const auto& /*x*/, auto& h, auto& next) {
    h.work = h.argument = h.extra - h.step * (h.field + h.field - h.earlier_field);
    a.solve(h.work, h.step, h.resolved);
    next = h.resolved;
    h.shift(b, next);
    a.weigh(std::as_const(next), h.extra);
  }

  static auto residual(const auto& h) { return ((h.argument - h.extra) / h.step + h.field).norm(); }
};

}  // namespace detail

/// It converges for a step below 1/(2L), where L is the Lipschitz constant of M⁻¹B in the norm of M.
/// A and the metric are as for `preconditioned`.
template <class A, class B, class M>
auto metric_frb(A a, B b, M&& metric, double step) {
  if constexpr (detail::check_metric<A, detail::Owned<M>>() && detail::check_forward<B>()) {
    detail::require_positive("step", step);
    return detail::FrbVariant(detail::MetricFrb<A, B, detail::Owned<M>>{
        {std::move(a), std::forward<M>(metric)}, std::move(b), step});
  }
}

}  // namespace minty
