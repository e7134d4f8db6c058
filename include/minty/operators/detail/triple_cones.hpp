// The base of cones in three dimensions. Their argument is any number of triples, one after the other.
#pragma once

#include <array>
#include <minty/operators/detail/parameters.hpp>

namespace minty::detail {

/// Cone has `contains(triple)`, `interior()` and `project(triple)`, which is given a triple of size about 1.
template <class Cone>
class TripleCones {
 public:
  static constexpr Traits traits = convex_cone;

  template <Dense X, class Scalar = typename X::Scalar>
  Scalar value(const X& x) const {
    require_multiple("a cone of triples", x.size(), 3);
    for (Index i = 0; i < x.size(); i += 3) {
      const Triple<Scalar> point = triple(x, i);
      const auto slack = membership_slack(static_cast<Scalar>(point.norm()));
      if (!cone().contains(Triple<Scalar>(point + slack * Cone::interior().template cast<Real<Scalar>>())))
        return indicator_value<Scalar>(false);
    }
    return 0;
  }

  template <Dense X, class Scalar = typename X::Scalar>
  void resolvent(const X& x, ScalarOf<X> step, auto&& out) const {
    check_call(*this, x, step, out);
    require_multiple("a cone of triples", x.size(), 3);
    for (Index i = 0; i < x.size(); i += 3) {
      Triple<Scalar> point = triple(x, i);
      const auto scale = point.cwiseAbs().sum();
      if (scale > 0 && !cone().contains(point)) point = scale * cone().project(Triple<Scalar>(point / scale));
      for (Index k = 0; k < 3; ++k) out[i + k] = static_cast<Scalar>(point[k]);
    }
  }

 private:
  template <class Scalar>
  using Real = AtLeastDouble<Scalar>;
  template <class Scalar>
  using Triple = Vector<Real<Scalar>, 3>;

  template <class X>
  static Triple<ScalarOf<X>> triple(const X& x, Index first) {
    return {x[first], x[first + 1], x[first + 2]};
  }

  const Cone& cone() const { return static_cast<const Cone&>(*this); }
};

}  // namespace minty::detail
