// The gap of min f(x) + g(Kx) at a point x and multipliers v: f(x) + g(Kx) + f*(−t·Kᵀv) + g*(t·v). The factor
// t ≤ 1 brings v into the domain of the dual function. By weak duality, the objective is within the gap of
// its optimum.
#pragma once

#include <minty/core/abilities.hpp>
#include <minty/linear/detail/products.hpp>
#include <minty/operators/detail/conjugate_values.hpp>

namespace minty::detail {

/// It needs no conjugate, since that is known at its own gradient: g*(∇g(z)) = ⟨∇g(z), z⟩ − g(z).
template <class G, class V>
concept IsSmoothFunction = ForwardOperator<G> && HasValue<G, V>;

/// The conjugate may need the prox, and then an exact one.
template <class F, class V>
concept HasExactConjugate = HasValue<F, V> && KnowsConjugate<F, V> && !traits_of<F>.inexact;

template <class F, class K, class G, class Scalar>
class GapMeter {
  using V = Vector<Scalar>;

 public:
  /// v is the splitting's dual times `sign`.
  GapMeter(F& f, K map, G& g, Scalar sign)
      : f_(&f),
        map_(map),
        g_(&g),
        sign_(sign),
        x_(held(map).cols()),
        force_(x_.size()),
        image_(held(map).rows()),
        v_(image_.size()) {}

  /// `dual` is empty where the splitting has none.
  ObjectiveAndGap at(const Dense auto& x, const Dense auto& dual) {
    x_ = x;
    multiply(map_, std::as_const(x_), image_);
    const bool by_gradient = !HasExactConjugate<G, V> || dual.size() != v_.size();
    if constexpr (IsSmoothFunction<G, V>) {
      if (by_gradient) held(*g_).apply(std::as_const(image_), v_);
    }
    if (!by_gradient) v_ = sign_ * dual;
    multiply_adjoint(map_, std::as_const(v_), force_);
    force_ = -force_;

    const std::array primal{value_at(*f_, x_, force_, first_), value_at(*g_, image_, v_, second_)};
    Scalar share = conjugate_share_of(*f_, force_, first_);
    Scalar of_g = 0;
    if (by_gradient) {
      // g* is convex, and g*(0) ≤ 0 for a g ≥ 0.
      of_g = share * (v_.dot(image_) - primal[1].value) +
             indicator_value<Scalar>(IsNonnegative<G> || share == 1);
    } else if constexpr (HasExactConjugate<G, V>) {
      share = std::min(share, conjugate_share_of(*g_, v_, second_));
      of_g = conjugate_value_of(*g_, v_ *= share, second_);
    }
    const Scalar of_f = conjugate_value_of(*f_, force_ *= share, first_);

    double sum = 0;
    double sizes = 0;
    for (const Scalar term : {primal[0].value, primal[1].value, of_f, of_g}) {
      sum += static_cast<double>(term);
      sizes += static_cast<double>(std::abs(term));
    }
    const double gap = std::max(sum, 0.0) + static_cast<double>(primal[0].doubt + primal[1].doubt) +
                       2 * epsilon<Scalar> * sizes;
    return {static_cast<double>(primal[0].value + primal[1].value), is_finite(sum + gap) ? gap : infinity};
  }

 private:
  struct Value {
    Scalar value;
    Scalar doubt;  ///< What the way into the domain may change, at these multipliers.
  };

  /// A set's own test has an absolute slack, which tiny data would pass. A very short step of the prox finds
  /// the nearest point of any domain, in any units.
  template <class Op>
  static Value value_at(Op& op, const V& point, const V& slope, const Scratch& scratch) {
    const auto value = static_cast<Scalar>(held(op).value(point));
    if constexpr (traits_of<Op>.cocoercive || !HasExactConjugate<Op, V>) {
      return {value, 0};
    } else {
      const Scalar step = std::numeric_limits<Scalar>::epsilon() * point.norm() / slope.norm();
      V& nearest = scratch.of_size<Scalar>(point.size());
      held(op).resolvent(point, is_finite(step) && step > 0 ? step : std::numeric_limits<Scalar>::min(),
                         nearest);
      nearest -= point;
      const bool inside = nearest.norm() <= std::sqrt(std::numeric_limits<Scalar>::epsilon()) * point.norm();
      return {value + indicator_value<Scalar>(inside), nearest.cwiseAbs().dot(slope.cwiseAbs())};
    }
  }

  F* f_;
  K map_;
  G* g_;
  Scalar sign_;
  V x_, force_, image_, v_;
  Scratch first_, second_;
};

}  // namespace minty::detail
