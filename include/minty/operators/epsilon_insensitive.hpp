// f(x) = Σ max(|x_i| − width, 0). Of residuals, it is the loss of support vector regression.
#pragma once

#include <minty/operators/detail/entrywise.hpp>

namespace minty::prox {

class EpsilonInsensitive : public detail::Entrywise<EpsilonInsensitive> {
 public:
  static constexpr detail::OnComplex on_complex = detail::OnComplex::moduli;
  static constexpr bool is_nonnegative = true;
  static constexpr Traits traits = detail::separable(detail::convex_function);

  explicit EpsilonInsensitive(double width)
      : width_(detail::nonnegative("EpsilonInsensitive width", width)) {}

  template <class Scalar>
  auto conjugate_term() const {
    return [width = static_cast<Scalar>(width_)]<class V>(auto /*at*/, const V& y) -> V {
      return width * y.abs() + detail::ball_indicator(y, 1);
    };
  }

  template <detail::Dense Y, class Real = detail::RealOf<Y>>
  static Real conjugate_share(const Y& y) {
    return 1 / std::max<Real>(y.template lpNorm<Eigen::Infinity>(), 1);
  }

  template <class Scalar>
  auto term() const {
    return [width = static_cast<Scalar>(width_)]<class V>(auto /*at*/, const V& x) -> V {
      return (x.abs() - width).max(Scalar{0});
    };
  }

  template <class Scalar>
  auto entrywise() const {
    return [width = static_cast<Scalar>(width_)]<class V>(auto at, const V& x, const V& step) -> V {
      const V inside = detail::clamp(x, at(-width), at(width));
      return inside + detail::shrink<V>(x - inside, step);
    };
  }

  template <class Scalar>
  auto conjugate_entrywise() const {
    return [width = static_cast<Scalar>(width_)]<class V>(auto at, const V& x, const V& step) -> V {
      return detail::clamp(detail::shrink(x, step * width), at(Scalar{-1}), at(Scalar{1}));
    };
  }

 private:
  double width_;
};

}  // namespace minty::prox
