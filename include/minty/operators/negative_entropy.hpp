// f(x) = Σ x_i log x_i, for x ≥ 0.
#pragma once

#include <minty/operators/detail/entrywise.hpp>
#include <minty/operators/detail/scalar_roots.hpp>

namespace minty::prox {

class NegativeEntropy : public detail::Entrywise<NegativeEntropy> {
 public:
  static constexpr Traits traits = detail::separable(detail::convex_function);

  static constexpr bool has_gradient = true;

  template <class Scalar>
  static auto term() {
    return []<class V>(auto /*at*/, const V& x) -> V {
      return x.unaryExpr(
          [](Scalar u) { return u > 0 ? u * std::log(u) : detail::indicator_value<Scalar>(u == 0); });
    };
  }

  template <class Scalar>
  static auto slope() {
    return []<class V>(auto /*at*/, const V& x) -> V { return x.log() + 1; };
  }

  template <class Scalar>
  static auto entrywise() {
    return []<class V>(auto /*at*/, const V& x, const V& step) -> V {
      return x.binaryExpr(step, &detail::entropy_prox<Scalar>);
    };
  }
};

}  // namespace minty::prox
