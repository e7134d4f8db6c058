// f(x) + (curvature/2)‖x − centre‖², or A(x) + curvature · (x − centre).
#pragma once

#include <minty/operators/detail/adjusted.hpp>

namespace minty {

template <class F, class Centre = double>
auto plus_quadratic(F f, double curvature, Centre&& centre = 0) {
  using Rule = detail::Adjustment<double, double, double, detail::OwnedEntries<Centre>>;
  return detail::adjust<&Traits::indicator, &Traits::homogeneous>(
      std::move(f), Rule{.curvature = detail::nonnegative("curvature", curvature),
                         .centre = detail::finite_parameter("centre", std::forward<Centre>(centre))});
}

}  // namespace minty
