// f(x) = −weight · Σ log x_i, for x > 0.
#pragma once

#include <minty/operators/detail/entrywise.hpp>
#include <minty/operators/detail/scalar_roots.hpp>

namespace minty::prox {

class LogBarrier : public detail::Entrywise<LogBarrier> {
 public:
  static constexpr Traits traits = detail::separable(detail::convex_function);

  explicit LogBarrier(double weight = 1) : weight_(weight) {
    detail::require_positive("LogBarrier weight", weight);
  }

  static constexpr bool has_gradient = true;

  template <class Scalar>
  auto term() const {
    return [weight = static_cast<Scalar>(weight_)]<class V>(auto /*at*/, const V& x) -> V {
      return -weight * x.max(Scalar{0}).log();
    };
  }

  template <class Scalar>
  auto slope() const {
    return [weight = static_cast<Scalar>(weight_)]<class V>(auto /*at*/, const V& x) -> V {
      return -weight / x;
    };
  }

  template <class Scalar>
  auto conjugate_term() const {
    return [weight = static_cast<Scalar>(weight_)]<class V>(auto /*at*/, const V& y) -> V {
      return -weight * (1 + (-y / weight).max(Scalar{0}).log());
    };
  }

  template <class Scalar>
  auto entrywise() const {
    return [weight = static_cast<Scalar>(weight_)]<class V>(auto /*at*/, const V& x, const V& step) -> V {
      return detail::positive_roots(x, weight * step);
    };
  }

 private:
  double weight_;
};

}  // namespace minty::prox
