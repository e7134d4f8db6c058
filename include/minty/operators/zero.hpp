// f(x) = 0, for a part of a splitting that is not needed.
#pragma once

#include <minty/operators/detail/entrywise.hpp>

namespace minty::prox {

class Zero : public detail::Entrywise<Zero> {
 public:
  static constexpr detail::OnComplex on_complex = detail::OnComplex::parts;
  static constexpr Traits traits = detail::separable(detail::smooth_function);

  static double lipschitz() { return 0; }
  static double hessian() { return 0; }

  template <class Scalar>
  static auto term() {
    return []<class V>(auto /*at*/, const V& /*x*/) -> V { return V::Zero(); };
  }

  template <class Scalar>
  static auto slope() {
    return []<class V>(auto /*at*/, const V& /*x*/) -> V { return V::Zero(); };
  }

  template <class Scalar>
  static auto entrywise() {
    return []<class V>(auto /*at*/, const V& x, const V& /*step*/) -> V { return x; };
  }
};

}  // namespace minty::prox
