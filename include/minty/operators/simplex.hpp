// The indicator of {x ≥ 0 : Σ x_i = radius}.
#pragma once

#include <minty/core/detail/scratch.hpp>
#include <minty/operators/detail/parameters.hpp>
#include <minty/operators/detail/simplex_threshold.hpp>

namespace minty::prox {

class Simplex {
 public:
  static constexpr Traits traits = detail::convex_set;

  explicit Simplex(double radius = 1) : radius_(radius) {
    detail::require_positive("Simplex radius", radius);
  }

  template <detail::Dense X, class Scalar = typename X::Scalar>
  Scalar value(const X& x) const {
    const auto radius = static_cast<Scalar>(radius_);
    const Scalar slack = detail::membership_slack(radius);
    return detail::indicator_value<Scalar>(std::abs(x.sum() - radius) <= slack &&
                                           (x.array() >= -slack).all());
  }

  template <detail::Dense Y>
  auto conjugate_value(const Y& y) const {
    return static_cast<typename Y::Scalar>(radius_) * y.maxCoeff();
  }

  template <detail::Dense X>
  void resolvent(const X& x, detail::ScalarOf<X> step, auto&& out) const {
    detail::check_call(*this, x, step, out);
    detail::require(x.size() > 0, "the argument of Simplex has size 0, but that simplex is empty");
    auto&& values = scratch_.like(x);
    values = x;
    out = detail::simplex_threshold(values, static_cast<detail::ScalarOf<X>>(radius_))
              .excess(x.array())
              .matrix();
  }

 private:
  double radius_;
  detail::Scratch scratch_;
};

}  // namespace minty::prox
