// The pinball loss f(x) = Σ max(τx_i, (τ − 1)x_i). Of residuals b − Aw, it fits the τ-quantile.
#pragma once

#include <minty/operators/detail/entrywise.hpp>

namespace minty::prox {

class Quantile : public detail::Entrywise<Quantile> {
 public:
  static constexpr Traits traits = detail::separable(detail::convex_norm);

  explicit Quantile(double level) : level_(level) {
    detail::require_range("Quantile level", level, level >= 0 && level <= 1, "in [0, 1]");
  }

  template <class Scalar>
  auto term() const {
    return [level = static_cast<Scalar>(level_)]<class V>(auto /*at*/, const V& x) -> V {
      return (level * x).max((level - 1) * x);
    };
  }

  template <class Scalar>
  auto entrywise() const {
    return [level = static_cast<Scalar>(level_)]<class V>(auto /*at*/, const V& x, const V& step) -> V {
      return x - detail::clamp(x, step * (level - 1), step * level);
    };
  }

 private:
  double level_;
};

}  // namespace minty::prox
