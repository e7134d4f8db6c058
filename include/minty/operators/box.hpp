// The indicator of {x : lower ≤ x ≤ upper}. Bounds may be infinite.
#pragma once

#include <minty/operators/detail/entrywise.hpp>

namespace minty::prox {

template <detail::Parameter Lower = double, detail::Parameter Upper = double>
class Box : public detail::Entrywise<Box<Lower, Upper>> {
 public:
  using DataParts = detail::PartsOf<Box, Lower, Upper>;
  using Vector = detail::VectorOf<Lower, Upper>;
  static constexpr Traits traits = detail::separable(detail::convex_set);

  Box(detail::Given<Lower> lower, detail::Given<Upper> upper)
      : lower_(std::move(lower)), upper_(std::move(upper)) {
    const Index entries = size() == any_size ? 1 : size();
    for (Index i = 0; i < entries; ++i) {
      const double low = entry(lower_, i);
      const double high = entry(upper_, i);
      detail::require(detail::holds_a_number(low, high), "Box has the bounds [", low, ", ", high,
                      "] at entry ", i, ", but they must hold a number");
    }
  }

  Index size() const { return detail::common_size("Box upper", lower_, upper_); }

  template <class Scalar>
  auto term() const {
    return [low = detail::lanes<Scalar>(lower_), high = detail::lanes<Scalar>(upper_)]<class V>(
               auto at, const V& x) { return detail::bounds_indicator(x, at(low), at(high)); };
  }

  template <detail::Dense Y, class Scalar = typename Y::Scalar>
  Scalar conjugate_value(const Y& y) const {
    detail::check_argument(*this, y);
    Scalar sum = 0;
    for (Index i = 0; i < y.size(); ++i) {
      const auto bound = static_cast<Scalar>(y[i] > 0 ? entry(upper_, i) : entry(lower_, i));
      if (detail::is_finite(bound) || !detail::at_most(std::abs(y[i]), 0, 0)) sum += bound * y[i];
    }
    return sum;
  }

  template <class Scalar>
  auto entrywise() const {
    return [low = detail::lanes<Scalar>(lower_), high = detail::lanes<Scalar>(upper_)]<class V>(
               auto at, const V& x, const V& /*step*/) -> V { return detail::clamp(x, at(low), at(high)); };
  }

  /// Exactly zero where the bounds are slack, which Moreau's identity would give only up to rounding.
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
