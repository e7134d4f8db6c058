// f(x) = weight · max |x_i|. Its prox clips x at the level that takes step·weight off its L1 norm.
#pragma once

#include <minty/core/detail/scratch.hpp>
#include <minty/operators/detail/moduli.hpp>
#include <minty/operators/detail/parameters.hpp>
#include <minty/operators/detail/simplex_threshold.hpp>

namespace minty::prox {

class LInf {
 public:
  static constexpr detail::OnComplex on_complex = detail::OnComplex::own;
  static constexpr Traits traits = detail::convex_norm;

  explicit LInf(double weight = 1) : weight_(detail::nonnegative("LInf weight", weight)) {}

  template <detail::Dense X, class Scalar = detail::RealOf<X>>
  Scalar value(const X& x) const {
    return static_cast<Scalar>(weight_) * x.template lpNorm<Eigen::Infinity>();
  }

  template <detail::Dense X, class Scalar = detail::RealOf<X>>
  void resolvent(const X& x, detail::RealOf<X> step, auto&& out) const {
    detail::check_call(*this, x, step, out);
    auto&& sizes = scratch_.like(x.cwiseAbs());
    sizes = x.cwiseAbs();
    const Scalar cut = step * static_cast<Scalar>(weight_);
    const Scalar level = sizes.sum() <= cut ? 0 : detail::simplex_threshold(sizes, cut).value();
    if constexpr (detail::Complex<X>) {
      detail::transform_moduli(
          x, out, [level]<class V>(auto /*at*/, const V& moduli) -> V { return moduli.min(level); });
    } else {
      out = x.cwiseMax(-level).cwiseMin(level);
    }
  }

 private:
  double weight_;
  detail::Scratch scratch_;
};

}  // namespace minty::prox
