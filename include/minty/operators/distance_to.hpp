// x ↦ weight · the distance from x to a convex set. Its prox moves x towards the set by step·weight at most.
#pragma once

#include <minty/core/detail/scratch.hpp>
#include <minty/operators/detail/argument_checks.hpp>

namespace minty {
namespace detail {

template <Resolvent Set>
class DistanceTo {
 public:
  using DataParts = PartsOf<DistanceTo, Set>;
  using Vector = VectorOf<Set>;
  static constexpr bool leaves_scalar_open = !FixesScalar<Set>;
  static constexpr bool reads_shape = ReadsShape<Set>;
  static constexpr OnComplex on_complex = handed_on<Set>;
  static constexpr Traits traits{
      .subdifferential = true, .homogeneous = traits_of<Set>.homogeneous, .trusted = traits_of<Set>.trusted};

  DistanceTo(Set set, double weight) : set_(std::move(set)), weight_(nonnegative("weight", weight)) {}

  Index size() const { return size_of(set_); }
  auto shape() const { return shape_of(set_); }

  template <Dense X>
  auto value(const X& x) const {
    return static_cast<RealOf<X>>(weight_) * (x - project(x)).norm();
  }

  template <Dense X>
  void resolvent(const X& x, RealOf<X> step, auto&& out) const {
    check_call(*this, x, step, out);
    auto&& nearest = project(x);
    out = nearest +
          block_shrinkage((x - nearest).norm(), step * static_cast<RealOf<X>>(weight_)) * (x - nearest);
  }

 private:
  template <class X>
  decltype(auto) project(const X& x) const {
    decltype(auto) nearest = scratch_.like(x, shape_for<Set>(x));
    held(set_).resolvent(std::as_const(nearest = x), RealOf<X>{1}, nearest);
    return nearest;
  }

  mutable Set set_;
  double weight_;
  Scratch scratch_;
};

}  // namespace detail

template <class Set>
auto distance_to(Set set, double weight = 1) {
  static_assert(traits_of<Set>.indicator,
                "minty: distance_to needs a set. Declare your own projection with "
                "make_resolvent<minty::Traits{.indicator = true}>");
  return detail::DistanceTo<Set>(std::move(set), weight);
}

}  // namespace minty
