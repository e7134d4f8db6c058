// f(x) = Σ (w_i/2)(x_i − c_i)². A weight of zero leaves its entry free, as for a missing sample.
#pragma once

#include <minty/operators/detail/entrywise.hpp>

namespace minty::prox {

template <detail::Parameter Centre, detail::Parameter Weights>
class WeightedSquaredDistance : public detail::Entrywise<WeightedSquaredDistance<Centre, Weights>> {
 public:
  using DataParts = detail::PartsOf<WeightedSquaredDistance, Centre, Weights>;
  using Vector = detail::VectorOf<Centre, Weights>;
  static constexpr detail::OnComplex on_complex =
      detail::HoldComplex<Centre> ? detail::OnComplex::parts : detail::OnComplex::undefined;
  static constexpr bool is_nonnegative = true;
  static constexpr Traits traits = detail::separable(detail::smooth_function);

  WeightedSquaredDistance(detail::Given<Centre> centre, detail::Given<Weights> weights)
      : centre_(std::move(centre)), weights_(for_each_part(std::move(weights))) {
    detail::require_size(weights_name, detail::size_of(weights_), detail::size_of(centre_));
    detail::require_finite("WeightedSquaredDistance centre", detail::held(centre_));
    shape();
  }

  Index size() const { return detail::common_size(weights_name, centre_, weights_); }
  auto shape() const { return detail::common_shape(weights_name, centre_, weights_); }

  double lipschitz() const {
    double largest = 0;
    for_weights([&](double weight) { largest = std::max(largest, weight); });
    return largest;
  }

  /// From the geometric mean of the weights that are not zero, which one huge weight cannot sway.
  double step_hint() const {
    double logs = 0;
    double count = 0;
    for_weights([&](double weight) {
      logs += weight > 0 ? std::log(weight) : 0;
      count += weight > 0 ? 1 : 0;
    });
    return count > 0 ? std::exp(-logs / count) : 0;
  }

  template <class Scalar>
  auto conjugate_term() const {
    return [c = detail::lanes<Scalar>(centre_), w = detail::lanes<Scalar>(weights_)]<class V>(
               auto at, const V& y) -> V {
      const V weight = at(w);
      return (weight > 0).select(y * (at(c) + y / (2 * weight)), detail::ball_indicator(y, 0));
    };
  }

  /// Where a weight is zero, f* is finite only at 0.
  template <detail::Dense Y, class Real = detail::RealOf<Y>>
  Real conjugate_share(const Y& y) const {
    return detail::is_finite(this->conjugate_value(y)) ? 1 : 0;
  }

  template <class Scalar>
  auto term() const {
    return [c = detail::lanes<Scalar>(centre_), w = detail::lanes<Scalar>(weights_)]<class V>(
               auto at, const V& x) -> V { return at(w) * (x - at(c)) * (x - at(c)) / 2; };
  }

  template <class Scalar>
  auto slope() const {
    return [c = detail::lanes<Scalar>(centre_), w = detail::lanes<Scalar>(weights_)]<class V>(
               auto at, const V& x) -> V { return at(w) * (x - at(c)); };
  }

  /// As a mean of x and c, so that a centre with no weight costs x no digits.
  template <class Scalar>
  auto entrywise() const {
    return [c = detail::lanes<Scalar>(centre_), w = detail::lanes<Scalar>(weights_)]<class V>(
               auto at, const V& x, const V& step) -> V {
      const V pull = step * at(w);
      const V share = Scalar{1} / (1 + pull);
      return share * x + (pull * share) * at(c);
    };
  }

  template <class Scalar>
  auto conjugate_entrywise() const {
    return [c = detail::lanes<Scalar>(centre_), w = detail::lanes<Scalar>(weights_)]<class V>(
               auto at, const V& x, const V& step) -> V {
      const V share = at(w) / (at(w) + step);
      return share * (x - step * at(c));
    };
  }

 private:
  static constexpr std::string_view weights_name = "WeightedSquaredDistance weights";

  /// The formulas see the real and the imaginary part of an entry in turn, so each needs its weight.
  static auto for_each_part(Weights weights) {
    detail::require_nonnegative(weights_name, detail::held(weights));
    if constexpr (detail::HoldComplex<Centre> && !detail::Number<Weights>) {
      return (detail::ScalarOf<detail::Held<Centre>>{1, 1} * detail::held(weights)).eval();
    } else {
      return weights;
    }
  }

  void for_weights(const auto& visit) const {
    detail::for_entries(detail::held(weights_), [&](Index, Index, auto weight) { visit(std::real(weight)); });
  }

  Centre centre_;
  decltype(for_each_part(std::declval<Weights>())) weights_;
};

template <class Centre, class Weights>
WeightedSquaredDistance(Centre, Weights)
    -> WeightedSquaredDistance<detail::OwnedEntries<Centre>, detail::OwnedEntries<Weights>>;

}  // namespace minty::prox
