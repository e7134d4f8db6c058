// The indicator of {x : max |x_i| ≤ radius}.
#pragma once

#include <minty/operators/box.hpp>

namespace minty::prox {

struct LInfBall : Box<> {
  static constexpr detail::OnComplex on_complex = detail::OnComplex::moduli;

  explicit LInfBall(double radius = 1)
      : Box(-detail::nonnegative("LInfBall radius", radius), detail::nonnegative("LInfBall radius", radius)),
        radius_(radius) {}

  template <detail::Dense X>
  void resolvent(const X& x, detail::RealOf<X> step, detail::Dense auto&& out) const {
    detail::check_call(*this, x, step, out);
    detail::resolve_entrywise(*this, x, step, out);
  }

  template <detail::Dense X>
  detail::RealOf<X> value(const X& x) const {
    return detail::sum_as<LInfBall>(x, term<detail::RealOf<X>>());
  }

  template <detail::Dense Y>
  detail::RealOf<Y> conjugate_value(const Y& y) const {
    return static_cast<detail::RealOf<Y>>(radius_) * y.cwiseAbs().sum();
  }

  template <detail::Dense Y>
  static detail::RealOf<Y> conjugate_share(const Y& /*y*/) {
    return 1;
  }

 private:
  double radius_;
};

}  // namespace minty::prox
