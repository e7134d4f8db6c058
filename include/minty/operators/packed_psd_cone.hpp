// The indicator of the positive semidefinite matrices, given as `packed` vectors.
#pragma once

#include <minty/linear/packed.hpp>
#include <minty/operators/psd_cone.hpp>

namespace minty::prox {

class PackedPsdCone {
 public:
  static constexpr Traits traits = detail::convex_cone;

  template <detail::Dense X, class Scalar = typename X::Scalar>
  Scalar value(const X& x) const {
    return square_.value(unpacked(x));
  }

  template <detail::Dense X>
  void resolvent(const X& x, detail::ScalarOf<X> step, auto&& out) const {
    detail::check_call(*this, x, step, out);
    auto matrix = unpacked(x);
    square_.resolvent(matrix, step, matrix);
    out = packed(matrix);
  }

 private:
  PsdCone square_;
};

}  // namespace minty::prox
