// f(x) = weight · max x_i. Its prox clips x at the level that takes step·weight off its sum.
#pragma once

#include <minty/core/detail/scratch.hpp>
#include <minty/operators/detail/parameters.hpp>
#include <minty/operators/detail/simplex_threshold.hpp>

namespace minty::prox {

class Maximum {
 public:
  static constexpr Traits traits = detail::convex_norm;

  explicit Maximum(double weight = 1) : weight_(detail::nonnegative("Maximum weight", weight)) {}

  template <detail::Dense X, class Scalar = typename X::Scalar>
  Scalar value(const X& x) const {
    detail::require(x.size() > 0, "the argument of Maximum has size 0, but must have an entry");
    return static_cast<Scalar>(weight_) * x.maxCoeff();
  }

  template <detail::Dense X, class Scalar = typename X::Scalar>
  void resolvent(const X& x, detail::ScalarOf<X> step, auto&& out) const {
    detail::check_call(*this, x, step, out);
    if (x.size() == 0) return;
    auto&& values = scratch_.like(x);
    values = x;
    out = x.cwiseMin(detail::simplex_threshold(values, step * static_cast<Scalar>(weight_)).value());
  }

 private:
  double weight_;
  detail::Scratch scratch_;
};

}  // namespace minty::prox
