// The indicator of {x : ‖x‖₂ ≤ radius}.
#pragma once

#include <minty/operators/detail/parameters.hpp>

namespace minty::prox {

class L2Ball {
 public:
  static constexpr bool takes_matrices = true;
  static constexpr detail::OnComplex on_complex = detail::OnComplex::own;
  static constexpr Traits traits = detail::convex_set;

  explicit L2Ball(double radius = 1) : radius_(detail::nonnegative("L2Ball radius", radius)) {}

  template <detail::Dense X, class Scalar = detail::RealOf<X>>
  Scalar value(const X& x) const {
    return detail::indicator_value<Scalar>(
        detail::at_most(x.norm(), static_cast<Scalar>(radius_), static_cast<Scalar>(radius_)));
  }

  template <detail::Dense Y>
  auto conjugate_value(const Y& y) const {
    return static_cast<detail::RealOf<Y>>(radius_) * y.norm();
  }

  template <detail::Dense X, class Scalar = detail::RealOf<X>>
  void resolvent(const X& x, detail::RealOf<X> step, auto&& out) const {
    detail::check_call(*this, x, step, out);
    const Scalar length = x.norm();
    detail::assign_entries(
        out, (length <= static_cast<Scalar>(radius_) ? 1 : static_cast<Scalar>(radius_) / length) *
                 detail::as_vector(x));
  }

 private:
  double radius_;
};

}  // namespace minty::prox
