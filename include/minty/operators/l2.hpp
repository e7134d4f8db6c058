// f(x) = weight · ‖x‖₂.
#pragma once

#include <minty/operators/detail/parameters.hpp>

namespace minty::prox {

class L2 {
 public:
  static constexpr bool takes_matrices = true;
  static constexpr detail::OnComplex on_complex = detail::OnComplex::own;
  static constexpr Traits traits = detail::convex_norm;

  explicit L2(double weight = 1) : weight_(detail::nonnegative("L2 weight", weight)) {}

  template <detail::Dense X, class Scalar = detail::RealOf<X>>
  Scalar value(const X& x) const {
    return static_cast<Scalar>(weight_) * x.norm();
  }

  template <detail::Dense X, class Scalar = detail::RealOf<X>>
  void resolvent(const X& x, detail::RealOf<X> step, auto&& out) const {
    detail::check_call(*this, x, step, out);
    detail::assign_entries(
        out, detail::block_shrinkage(x.norm(), step * static_cast<Scalar>(weight_)) * detail::as_vector(x));
  }

 private:
  double weight_;
};

}  // namespace minty::prox
