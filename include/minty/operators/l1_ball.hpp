// The indicator of {x : ‖x‖₁ ≤ radius}.
#pragma once

#include <minty/core/detail/scratch.hpp>
#include <minty/operators/detail/parameters.hpp>
#include <minty/operators/detail/simplex_threshold.hpp>

namespace minty::prox {

class L1Ball {
 public:
  static constexpr detail::OnComplex on_complex = detail::OnComplex::own;
  static constexpr Traits traits = detail::convex_set;

  explicit L1Ball(double radius = 1) : radius_(detail::nonnegative("L1Ball radius", radius)) {}

  template <detail::Dense X, class Scalar = detail::RealOf<X>>
  Scalar value(const X& x) const {
    return detail::indicator_value<Scalar>(
        detail::at_most(x.cwiseAbs().sum(), static_cast<Scalar>(radius_), static_cast<Scalar>(radius_)));
  }

  template <detail::Dense Y>
  auto conjugate_value(const Y& y) const {
    return static_cast<detail::RealOf<Y>>(radius_) * y.template lpNorm<Eigen::Infinity>();
  }

  template <detail::Dense X, class Scalar = detail::RealOf<X>>
  void resolvent(const X& x, detail::RealOf<X> step, auto&& out) const {
    detail::check_call(*this, x, step, out);
    auto&& sizes = scratch_.like(x.cwiseAbs());
    sizes = x.cwiseAbs();
    if (sizes.sum() <= static_cast<Scalar>(radius_)) {
      out = x;
    } else {
      out = (x.array().sign() *
             detail::simplex_threshold(sizes, static_cast<Scalar>(radius_)).excess(x.array().abs()))
                .matrix();
    }
  }

 private:
  double radius_;
  detail::Scratch scratch_;
};

}  // namespace minty::prox
