// f(x) = weight · the sum of the k largest |x_i|, or of all if there are fewer: a norm between L∞ and L1.
#pragma once

#include <minty/core/detail/scratch.hpp>
#include <minty/operators/detail/capped_threshold.hpp>
#include <minty/operators/detail/parameters.hpp>

namespace minty::prox {

class SumLargestMagnitudes {
 public:
  static constexpr detail::OnComplex on_complex = detail::OnComplex::own;
  static constexpr Traits traits = detail::convex_norm;

  explicit SumLargestMagnitudes(Index count, double weight = 1)
      : count_(static_cast<double>(count)),
        weight_(detail::nonnegative("SumLargestMagnitudes weight", weight)) {
    detail::require(count >= 1, "SumLargestMagnitudes count is ", count, ", but must be >= 1");
  }

  template <detail::Dense X, class Real = detail::RealOf<X>>
  Real value(const X& x) const {
    return static_cast<Real>(weight_) * detail::sum_of_largest(magnitudes(x), count_);
  }

  /// It takes off the projection on the dual ball, {‖y‖∞ ≤ cap, ‖y‖₁ ≤ k·cap}.
  template <detail::Dense X, class Real = detail::RealOf<X>>
  void resolvent(const X& x, detail::RealOf<X> step, auto&& out) const {
    detail::check_call(*this, x, step, out);
    const Real cap = step * static_cast<Real>(weight_);
    detail::Threshold<Real> level{0, 0};
    if (static_cast<double>(x.size()) > count_) level = detail::capped_threshold(magnitudes(x), count_, cap);
    if (level.value() < 0) level = {0, 0};
    out = (x.array().sign() * (x.array().abs() - level.excess(x.array().abs()).min(cap))).matrix();
  }

 private:
  template <class X>
  auto& magnitudes(const X& x) const {
    detail::check_argument(*this, x);
    return scratch_.of_size<detail::RealOf<X>>(x.size()) = x.cwiseAbs();
  }

  double count_;
  double weight_;
  detail::Scratch scratch_;
};

}  // namespace minty::prox
