// The indicator of {(t, v) : ‖v‖₂ ≤ t}.
#pragma once

#include <minty/operators/detail/parameters.hpp>

namespace minty::prox {

struct SecondOrderCone {
  static constexpr Traits traits = detail::convex_cone;

  template <detail::Dense X, class Scalar = typename X::Scalar>
  static Scalar value(const X& x) {
    return detail::indicator_value<Scalar>(x.size() == 0 ||
                                           detail::at_most(x.tail(x.size() - 1).norm(), x[0], x.norm()));
  }

  template <detail::Dense X, class Scalar = typename X::Scalar>
  void resolvent(const X& x, detail::ScalarOf<X> step, auto&& out) const {
    detail::check_call(*this, x, step, out);
    out = x;
    if (x.size() == 0) return;
    auto v = out.tail(out.size() - 1);
    const Scalar length = v.norm();
    if (length <= out[0]) return;
    out[0] = std::max<Scalar>((out[0] + length) / 2, 0);
    v *= out[0] == 0 ? 0 : out[0] / length;
  }
};

}  // namespace minty::prox
