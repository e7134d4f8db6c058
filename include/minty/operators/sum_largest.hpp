// f(x) = weight · the sum of the k largest entries. It is the support function of a capped simplex.
#pragma once

#include <minty/core/detail/scratch.hpp>
#include <minty/operators/detail/capped_threshold.hpp>
#include <minty/operators/detail/parameters.hpp>

namespace minty::prox {

class SumLargest {
 public:
  static constexpr Traits traits = detail::convex_norm;

  explicit SumLargest(Index count, double weight = 1)
      : count_(count), weight_(detail::nonnegative("SumLargest weight", weight)) {
    detail::require(count >= 1, "SumLargest count is ", count, ", but must be >= 1");
  }

  template <detail::Dense X, class Scalar = typename X::Scalar>
  Scalar value(const X& x) const {
    auto&& values = scratch_.like(x);
    const double count = count_in(x);
    return static_cast<Scalar>(weight_) * detail::sum_of_largest(values = x, count);
  }

  template <detail::Dense X>
  void resolvent(const X& x, detail::RealOf<X> step, auto&& out) const {
    detail::check_call(*this, x, step, out);
    const auto cap = step * static_cast<detail::RealOf<X>>(weight_);
    auto&& values = scratch_.like(x);
    out = x - detail::capped_threshold(values = x, count_in(x), cap).excess(x.array()).min(cap).matrix();
  }

 private:
  double count_in(const auto& x) const {
    detail::check_argument(*this, x);
    detail::require(x.size() >= count_, "the argument of SumLargest has size ", x.size(),
                    ", but must have at least ", count_, " entries");
    return static_cast<double>(count_);
  }

  Index count_;
  double weight_;
  detail::Scratch scratch_;
};

}  // namespace minty::prox
