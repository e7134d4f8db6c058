// The indicator of {0 ≤ x ≤ cap : Σ x_i = radius}.
#pragma once

#include <minty/core/detail/scratch.hpp>
#include <minty/operators/detail/capped_threshold.hpp>
#include <minty/operators/detail/parameters.hpp>

namespace minty::prox {

class CappedSimplex {
 public:
  static constexpr Traits traits = detail::convex_set;

  explicit CappedSimplex(double radius, double cap = 1) : radius_(radius), cap_(std::min(cap, radius)) {
    detail::require_positive("CappedSimplex radius", radius);
    detail::require_positive("CappedSimplex cap", cap);
  }

  template <detail::Dense X, class Scalar = typename X::Scalar>
  Scalar value(const X& x) const {
    const auto radius = static_cast<Scalar>(radius_);
    const auto cap = static_cast<Scalar>(cap_);
    const Scalar slack = detail::membership_slack(cap);
    return detail::indicator_value<Scalar>(detail::at_most(std::abs(x.sum() - radius), 0, radius) &&
                                           (x.array() >= -slack && x.array() <= cap + slack).all());
  }

  template <detail::Dense Y, class Scalar = typename Y::Scalar>
  Scalar conjugate_value(const Y& y) const {
    auto&& values = scratch_.like(y);
    return static_cast<Scalar>(cap_) * detail::sum_of_largest(values = y, full_entries(y));
  }

  template <detail::Dense X>
  void resolvent(const X& x, detail::RealOf<X> step, auto&& out) const {
    detail::check_call(*this, x, step, out);
    const auto cap = static_cast<detail::RealOf<X>>(cap_);
    auto&& values = scratch_.like(x);
    out = detail::capped_threshold(values = x, full_entries(x), cap).excess(x.array()).min(cap).matrix();
  }

 private:
  double full_entries(const auto& x) const {
    detail::check_argument(*this, x);
    const auto size = static_cast<double>(x.size());
    detail::require(radius_ / cap_ <= size * (1 + 4 * detail::epsilon<double>),
                    "the set is empty: ", x.size(), " entries of at most ", cap_, " cannot add up to ",
                    radius_);
    return std::min(radius_ / cap_, size);
  }

  double radius_;
  double cap_;
  detail::Scratch scratch_;
};

}  // namespace minty::prox
