// The indicator of one point. With `pdhg` it states the constraint Kx = b.
#pragma once

#include <minty/operators/detail/entrywise.hpp>

namespace minty::prox {

template <detail::Parameter Location = double>
class Point : public detail::EntrywiseWith<Point<Location>, Location> {
 public:
  static constexpr detail::OnComplex on_complex = detail::on_parts_with<Location>;
  static constexpr Traits traits = detail::separable(detail::convex_set);

  explicit Point()
    requires detail::Number<Location>
      : Point(0) {}
  explicit Point(detail::Given<Location> location)
      : detail::EntrywiseWith<Point, Location>(std::move(location)) {
    detail::require_finite("Point location", this->parameter());
  }

  template <detail::Dense Y>
  auto conjugate_value(const Y& y) const {
    detail::check_argument(*this, y);
    return detail::dot(this->parameter(), y);
  }

  template <class Scalar>
  auto term() const {
    return [b = this->template parameter_lanes<Scalar>()]<class V>(auto at, const V& x) -> V {
      return detail::bounds_indicator(x, at(b), at(b));
    };
  }

  template <class Scalar>
  auto entrywise() const {
    return [b = this->template parameter_lanes<Scalar>()]<class V>(auto at, const V& /*x*/,
                                                                   const V& /*step*/) -> V { return at(b); };
  }
};

template <class Location>
Point(Location) -> Point<detail::OwnedEntries<Location>>;

}  // namespace minty::prox
