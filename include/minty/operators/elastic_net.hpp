// f(x) = l1 · ‖x‖₁ + (l2/2)‖x‖².
#pragma once

#include <minty/operators/detail/entrywise.hpp>

namespace minty::prox {

class ElasticNet : public detail::Entrywise<ElasticNet> {
 public:
  static constexpr detail::OnComplex on_complex = detail::OnComplex::moduli;
  static constexpr Traits traits = detail::separable(detail::convex_function);

  ElasticNet(double l1, double l2) : l1_(l1), l2_(l2) {
    detail::require_nonnegative("ElasticNet l1", l1);
    detail::require_nonnegative("ElasticNet l2", l2);
  }

  template <class Scalar>
  auto term() const {
    return [l1 = static_cast<Scalar>(l1_), l2 = static_cast<Scalar>(l2_)]<class V>(
               auto /*at*/, const V& x) -> V { return l1 * x.abs() + l2 / 2 * x.square(); };
  }

  template <class Scalar>
  auto conjugate_term() const {
    return [l1 = static_cast<Scalar>(l1_), l2 = static_cast<Scalar>(l2_)]<class V>(auto at, const V& y) -> V {
      return l2 > 0 ? V(detail::shrink(y, at(l1)).square() / (2 * l2)) : detail::ball_indicator(y, l1);
    };
  }

  template <class Scalar>
  auto entrywise() const {
    return [l1 = static_cast<Scalar>(l1_), l2 = static_cast<Scalar>(l2_)]<class V>(auto /*at*/, const V& x,
                                                                                   const V& step) -> V {
      const V damping = Scalar{1} / (1 + step * l2);
      return damping * detail::shrink(x, step * l1);
    };
  }

 private:
  double l1_;
  double l2_;
};

}  // namespace minty::prox
