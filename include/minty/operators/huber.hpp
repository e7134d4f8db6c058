// f(x) = Σ h(x_i), where h(x) is x²/2 for |x| ≤ δ, and δ(|x| − δ/2) beyond.
#pragma once

#include <minty/operators/detail/entrywise.hpp>

namespace minty::prox {

class Huber : public detail::Entrywise<Huber> {
 public:
  static constexpr detail::OnComplex on_complex = detail::OnComplex::moduli;
  static constexpr bool is_nonnegative = true;
  static constexpr Traits traits = detail::separable(detail::smooth_function);

  explicit Huber(double delta = 1) : delta_(delta) { detail::require_positive("Huber delta", delta); }

  static double lipschitz() { return 1; }
  static double step_hint() { return 1; }

  template <class Scalar>
  auto term() const {
    return [delta = static_cast<Scalar>(delta_)]<class V>(auto /*at*/, const V& x) -> V {
      const V inner = x.abs().min(delta);
      return inner * (x.abs() - inner / 2);
    };
  }

  template <class Scalar>
  auto slope() const {
    return [delta = static_cast<Scalar>(delta_)]<class V>(auto /*at*/, const V& x) -> V {
      return x.max(-delta).min(delta);
    };
  }

  template <class Scalar>
  auto conjugate_term() const {
    return [delta = static_cast<Scalar>(delta_)]<class V>(auto /*at*/, const V& y) -> V {
      return y.square() / 2 + detail::ball_indicator(y, delta);
    };
  }

  /// The branch changes at |x| = δ(1 + step), where the result is ±δ.
  template <class Scalar>
  auto entrywise() const {
    return [delta = static_cast<Scalar>(delta_)]<class V>(auto /*at*/, const V& x, const V& step) -> V {
      const V inverse = Scalar{1} / (1 + step);
      return detail::clamp<V>(inverse * x, x - step * delta, x + step * delta);
    };
  }

 private:
  double delta_;
};

}  // namespace minty::prox
