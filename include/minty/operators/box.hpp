// The indicator of {x : lower ≤ x ≤ upper}. Bounds may be infinite.
#pragma once

#include <minty/operators/entrywise.hpp>

namespace minty::prox {

template <detail::Parameter Lower = double, detail::Parameter Upper = double>
class Box : public detail::Entrywise<Box<Lower, Upper>> {
 public:
  using Vector = detail::VectorOf<Lower, Upper>;
  static constexpr Traits traits{
      .subdifferential = true, .separable = true, .indicator = true, .trusted = true};

  Box(detail::Given<Lower> lower, detail::Given<Upper> upper)
      : lower_(std::move(lower)), upper_(std::move(upper)) {
    const Index entries = size() == any_size ? 1 : size();
    for (Index i = 0; i < entries; ++i) {
      const double low = entry(lower_, i);
      const double high = entry(upper_, i);
      const bool ordered = !detail::is_nan(low) && !detail::is_nan(high) && low <= high;
      detail::require(ordered && (detail::is_finite(low) || low < high), "Box has the bounds [", low, ", ",
                      high, "] at entry ", i, ", but they must hold a number");
    }
  }

  Index size() const { return detail::common_size("Box upper", lower_, upper_); }

  template <detail::Dense X, class Scalar = typename X::Scalar>
  Scalar value(const X& x) const {
    detail::check_argument(*this, x);
    const Scalar excess =
        detail::sum_over(x, [project = entrywise<Scalar>()]<class V>(auto at, const V& v) -> V {
          const V slack = detail::membership_slack<Scalar>(0) * (1 + v.abs());
          return ((v - project(at, v, v)).abs() - slack).max(Scalar{0});
        });
    return detail::indicator_value<Scalar>(excess == 0);
  }

  template <class Scalar>
  auto entrywise() const {
    return [low = detail::lanes<Scalar>(lower_), high = detail::lanes<Scalar>(upper_)]<class V>(
               auto at, const V& x, const V& /*step*/) -> V { return detail::clamp(x, at(low), at(high)); };
  }

  /// Exactly zero where the bounds are slack, which Moreau's identity would
  /// give only up to rounding.
  template <class Scalar>
  auto conjugate_entrywise() const {
    return [low = detail::lanes<Scalar>(lower_), high = detail::lanes<Scalar>(upper_)]<class V>(
               auto at, const V& x, const V& step) -> V {
      return x - detail::clamp(x, step * at(low), step * at(high));
    };
  }

 private:
  template <class Bound>
  static double entry(const Bound& bound, [[maybe_unused]] Index i) {
    if constexpr (detail::Number<Bound>) {
      return static_cast<double>(bound);
    } else {
      return static_cast<double>(detail::held(bound)[i]);
    }
  }

  Lower lower_;
  Upper upper_;
};

template <class Lower, class Upper>
Box(Lower, Upper) -> Box<detail::Owned<Lower>, detail::Owned<Upper>>;

}  // namespace minty::prox
