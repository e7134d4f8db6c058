// The indicator of {(s, t, v) : ‖v‖² ≤ 2st, s ≥ 0, t ≥ 0}: the second-order cone, turned by 45° in (s, t).
#pragma once

#include <minty/operators/second_order_cone.hpp>
#include <numbers>

namespace minty::prox {

class RotatedCone {
 public:
  static constexpr Traits traits = detail::convex_cone;

  template <detail::Dense X, class Scalar = typename X::Scalar>
  static Scalar value(const X& x) {
    check(x);
    const Scalar s = x[0] + detail::membership_slack(x.norm());
    const Scalar t = x[1] + detail::membership_slack(x.norm());
    return detail::indicator_value<Scalar>(s >= 0 && t >= 0 &&
                                           x.tail(x.size() - 2).squaredNorm() <= 2 * s * t);
  }

  template <detail::Dense X>
  void resolvent(const X& x, detail::ScalarOf<X> step, auto&& out) const {
    detail::check_call(*this, x, step, out);
    check(x);
    const auto reflect = [&, root = std::numbers::sqrt2_v<detail::ScalarOf<X>>] {
      const auto first = out[0];
      out[0] = (first + out[1]) / root;
      out[1] = (first - out[1]) / root;
    };
    out = x;
    reflect();
    SecondOrderCone{}.resolvent(out, step, out);
    reflect();
  }

 private:
  static void check(const auto& x) {
    detail::require(x.size() >= 2, "the argument of RotatedCone has size ", x.size(),
                    ", but must have size >= 2");
  }
};

}  // namespace minty::prox
