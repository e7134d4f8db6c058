// f(x) = (weight/2)‖x − centre‖².
#pragma once

#include <minty/operators/entrywise.hpp>

namespace minty::prox {

template <detail::Parameter Centre = double>
class SquaredDistance : public detail::Entrywise<SquaredDistance<Centre>> {
 public:
  using Vector = detail::VectorOf<Centre>;
  static constexpr Traits traits{
      .subdifferential = true, .separable = true, .cocoercive = true, .trusted = true};

  explicit SquaredDistance(detail::Given<Centre> centre, double weight = 1)
      : centre_(std::move(centre)), weight_(weight) {
    detail::require_finite("SquaredDistance centre", detail::held(centre_));
    detail::require_nonnegative("SquaredDistance weight", weight);
  }

  Index size() const { return detail::size_of(centre_); }
  double lipschitz() const { return weight_; }
  double step_hint() const { return weight_ > 0 ? 1 / weight_ : 0; }
  /// A number stands for that multiple of the identity.
  double hessian() const { return weight_; }

  template <detail::Dense X, class Scalar = typename X::Scalar>
  Scalar value(const X& x) const {
    detail::check_argument(*this, x);
    const auto square = [c = detail::lanes<Scalar>(centre_)]<class V>(auto at, const V& v) -> V {
      return (v - at(c)).square();
    };
    return static_cast<Scalar>(weight_) / 2 * detail::sum_over(x, square);
  }

  template <detail::Dense X, class Scalar = typename X::Scalar>
  void apply(const X& x, detail::Contiguous auto&& out) const {
    detail::check_call(*this, x, out);
    const auto w = static_cast<Scalar>(weight_);
    detail::transform(x, out, [w, c = detail::lanes<Scalar>(centre_)]<class V>(auto at, const V& v) -> V {
      return w * (v - at(c));
    });
  }

  template <class Scalar>
  auto entrywise() const {
    const auto w = static_cast<Scalar>(weight_);
    return [w, c = detail::lanes<Scalar>(centre_)]<class V>(auto at, const V& x, const V& step) -> V {
      // The division is on its own, so that it leaves the loop when all steps
      // are the same.
      const V shrink = Scalar{1} / (1 + step * w);
      return at(c) + shrink * (x - at(c));
    };
  }

 private:
  Centre centre_;
  double weight_;
};

template <class Centre, class... Weight>
SquaredDistance(Centre, Weight...) -> SquaredDistance<detail::Owned<Centre>>;

}  // namespace minty::prox
