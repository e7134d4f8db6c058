// f(x) = weight · Σ |x_{i+1} − x_i|, with an exact prox in linear time.
#pragma once

#include <minty/core/detail/scratch.hpp>
#include <minty/operators/detail/chain_denoiser.hpp>
#include <minty/operators/detail/parameters.hpp>

namespace minty::prox {

class TotalVariation1d {
 public:
  static constexpr Traits traits = detail::convex_norm;

  explicit TotalVariation1d(double weight = 1)
      : weight_(detail::nonnegative("TotalVariation1d weight", weight)) {}

  template <detail::Dense X, class Scalar = typename X::Scalar>
  Scalar value(const X& x) const {
    const Index edges = std::max<Index>(x.size() - 1, 0);
    return static_cast<Scalar>(weight_) * (x.tail(edges) - x.head(edges)).cwiseAbs().sum();
  }

  template <detail::Dense X, class Scalar = typename X::Scalar>
  void resolvent(const X& x, detail::ScalarOf<X> step, auto&& out) const {
    detail::check_call(*this, x, step, out);
    out = x;
    cache_.get<detail::ChainSolver<detail::AtLeastDouble<Scalar>>>().denoise(
        out, step * static_cast<Scalar>(weight_));
  }

 private:
  double weight_;
  detail::Cache cache_;
};

}  // namespace minty::prox
