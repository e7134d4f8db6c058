// The indicator of {x : x_1 ≤ x_2 ≤ ...}. Its projection, isotonic regression, pools neighbours that are out
// of order, in linear time.
#pragma once

#include <minty/core/detail/scratch.hpp>
#include <minty/operators/detail/parameters.hpp>
#include <vector>

namespace minty::prox {

class MonotoneCone {
 public:
  static constexpr Traits traits = detail::convex_cone;

  template <detail::Dense X, class Scalar = typename X::Scalar>
  Scalar value(const X& x) const {
    detail::check_argument(*this, x);
    // Against the highest so far, so that many small falls cannot add up.
    for (Index i = 0, highest = 0; i < x.size(); ++i) {
      if (!detail::at_most(x(highest), x(i), std::abs(x(i)))) return detail::indicator_value<Scalar>(false);
      if (x(i) > x(highest)) highest = i;
    }
    return 0;
  }

  template <detail::Dense X>
  void resolvent(const X& x, detail::RealOf<X> step, auto&& out) const {
    detail::check_call(*this, x, step, out);
    using Pooled = Pool<detail::AtLeastDouble<detail::RealOf<X>>>;
    auto& pools = cache_.get<std::vector<Pooled>>();
    pools.clear();
    pools.reserve(static_cast<std::size_t>(x.size()));
    for (Index i = 0; i < x.size(); ++i) {
      Pooled pool{x(i), 1};
      for (; !pools.empty() && pools.back().mean() > pool.mean(); pools.pop_back())
        pool = {pool.sum + pools.back().sum, pool.count + pools.back().count};
      pools.push_back(pool);
    }
    Index i = 0;
    for (const Pooled& pool : pools) {
      const auto level = static_cast<detail::RealOf<X>>(pool.mean());
      for (const Index end = i + pool.count; i < end; ++i) out(i) = level;
    }
  }

 private:
  template <class Sum>
  struct Pool {
    Sum sum;
    Index count;

    Sum mean() const { return sum / static_cast<Sum>(count); }
  };

  detail::Cache cache_;
};

}  // namespace minty::prox
