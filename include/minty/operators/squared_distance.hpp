// f(x) = (weight/2)‖x − centre‖².
#pragma once

#include <minty/operators/detail/entrywise.hpp>

namespace minty::prox {

template <detail::Parameter Centre = double>
class SquaredDistance : public detail::EntrywiseWith<SquaredDistance<Centre>, Centre> {
 public:
  static constexpr detail::OnComplex on_complex = detail::on_parts_with<Centre>;
  static constexpr bool is_nonnegative = true;
  static constexpr Traits traits = detail::separable(detail::smooth_function);

  explicit SquaredDistance(detail::Given<Centre> centre, double weight = 1)
      : detail::EntrywiseWith<SquaredDistance, Centre>(std::move(centre)), weight_(weight) {
    detail::require_finite("SquaredDistance centre", this->parameter());
    detail::require_nonnegative("SquaredDistance weight", weight);
  }

  double lipschitz() const { return weight_; }
  double step_hint() const { return weight_ > 0 ? 1 / weight_ : 0; }
  /// A number stands for that multiple of the identity.
  double hessian() const { return weight_; }

  template <detail::Dense Y, class Scalar = detail::RealOf<Y>>
  Scalar conjugate_value(const Y& y) const {
    detail::check_argument(*this, y);
    if (weight_ == 0) return detail::indicator_value<Scalar>(detail::at_most(y.norm(), 0, 0));
    return detail::dot(this->parameter(), y) + y.squaredNorm() / static_cast<Scalar>(2 * weight_);
  }

  template <class Scalar>
  auto term() const {
    return [c = this->template parameter_lanes<Scalar>(), weight = static_cast<Scalar>(weight_)]<class V>(
               auto at, const V& x) -> V { return weight / 2 * (x - at(c)).square(); };
  }

  template <class Scalar>
  auto slope() const {
    return [c = this->template parameter_lanes<Scalar>(), weight = static_cast<Scalar>(weight_)]<class V>(
               auto at, const V& x) -> V { return weight * (x - at(c)); };
  }

  /// The division is on its own, so that it leaves the loop when all steps are the same.
  template <class Scalar>
  auto entrywise() const {
    return [c = this->template parameter_lanes<Scalar>(), weight = static_cast<Scalar>(weight_)]<class V>(
               auto at, const V& x, const V& step) -> V {
      const V shrink = Scalar{1} / (1 + step * weight);
      return at(c) + shrink * (x - at(c));
    };
  }

  template <class Scalar>
  auto conjugate_entrywise() const {
    return [c = this->template parameter_lanes<Scalar>(), weight = static_cast<Scalar>(weight_)]<class V>(
               auto at, const V& x, const V& step) -> V {
      const V share = weight / (weight + step);
      return share * (x - step * at(c));
    };
  }

 private:
  double weight_;
};

template <class Centre, class... Rest>
SquaredDistance(Centre, Rest...) -> SquaredDistance<detail::OwnedEntries<Centre>>;

}  // namespace minty::prox
