// The indicator of {x : lower ≤ x ≤ upper}. Bounds may be infinite.
#pragma once

#include <minty/operators/detail/entrywise.hpp>

namespace minty::prox {

template <detail::Parameter Lower = double, detail::Parameter Upper = double>
class Box : public detail::Entrywise<Box<Lower, Upper>> {
  static_assert(detail::NeedsComplexMeaning<!detail::HoldComplex<Lower, Upper>>::met);

 public:
  using DataParts = detail::PartsOf<Box, Lower, Upper>;
  using Vector = detail::VectorOf<Lower, Upper>;
  static constexpr Traits traits = detail::separable(detail::convex_set);

  auto shape() const { return detail::common_shape("Box upper", lower_, upper_); }

  Box(detail::Given<Lower> lower, detail::Given<Upper> upper)
      : lower_(std::move(lower)), upper_(std::move(upper)) {
    shape();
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
    Scalar sum = 0;
    for_faces(y, [&](Scalar bound, Scalar slope) {
      if (detail::is_finite(bound) || !detail::at_most(std::abs(slope), 0, 0)) sum += bound * slope;
    });
    return sum;
  }

  template <detail::Dense Y, class Scalar = typename Y::Scalar>
  Scalar conjugate_share(const Y& y) const {
    Scalar unbounded = 0;
    for_faces(y,
              [&](Scalar bound, Scalar slope) { unbounded += detail::is_finite(bound) ? 0 : slope * slope; });
    return detail::is_noise_in(std::sqrt(unbounded), y.norm()) ? 1 : 0;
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
  /// Calls visit(bound, y_i) with the bound that each y_i points to.
  template <detail::Dense Y>
  void for_faces(const Y& y, const auto& visit) const {
    detail::check_argument(*this, y);
    const auto& slopes = detail::as_vector(y);
    for (Index i = 0; i < y.size(); ++i)
      visit(static_cast<typename Y::Scalar>(slopes[i] > 0 ? entry(upper_, i) : entry(lower_, i)), slopes[i]);
  }

  template <class Bound>
  static double entry(const Bound& bound, [[maybe_unused]] Index i) {
    if constexpr (detail::Number<Bound>) {
      return static_cast<double>(bound);
    } else {
      return static_cast<double>(detail::held(bound).data()[i]);
    }
  }

  Lower lower_;
  Upper upper_;
};

template <class Lower, class Upper>
Box(Lower, Upper) -> Box<detail::OwnedEntries<Lower>, detail::OwnedEntries<Upper>>;

}  // namespace minty::prox
