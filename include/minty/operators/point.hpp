// The indicator of one point. With `pdhg` it states the constraint Kx = b.
#pragma once

#include <minty/operators/entrywise.hpp>

namespace minty::prox {

template <detail::Parameter Location = double>
class Point : public detail::Entrywise<Point<Location>> {
 public:
  using Vector = detail::VectorOf<Location>;
  static constexpr Traits traits{
      .subdifferential = true, .separable = true, .indicator = true, .trusted = true};

  explicit Point(detail::Given<Location> location = 0) : location_(std::move(location)) {
    detail::require_finite("Point location", detail::held(location_));
  }

  Index size() const { return detail::size_of(location_); }

  template <detail::Dense X, class Scalar = typename X::Scalar>
  Scalar value(const X& x) const {
    detail::check_argument(*this, x);
    const Scalar excess =
        detail::sum_over(x, [b = detail::lanes<Scalar>(location_)]<class V>(auto at, const V& v) -> V {
          return ((v - at(b)).abs() - detail::membership_slack<Scalar>(0) * (1 + at(b).abs())).max(Scalar{0});
        });
    return detail::indicator_value<Scalar>(excess == 0);
  }

  template <class Scalar>
  auto entrywise() const {
    return [b = detail::lanes<Scalar>(location_)]<class V>(auto at, const V& /*x*/, const V& /*step*/) -> V {
      return at(b);
    };
  }

 private:
  Location location_;
};

template <class Location>
Point(Location) -> Point<detail::Owned<Location>>;

}  // namespace minty::prox
