// What an evaluation costs, counted and never timed, so that a run does not depend on the clock. The unit is
// one multiply-add of a dense product. Only the order of magnitude matters.
#pragma once

#include <cmath>
#include <minty/core/traits.hpp>

namespace minty::detail {

/// For each entry of a fused pass, of a sparse product, and of a part that says nothing of itself.
inline constexpr double pass_work = 2;
inline constexpr double sparse_work = 8;
inline constexpr double unknown_work = 16;

/// Of the eigenvalues or singular values of a matrix with this many entries.
inline double decomposition_work(Index size) {
  return unknown_work * std::pow(static_cast<double>(size), 1.5);
}

/// Of one call of an operator or a linear map, or one evaluation of a splitting, on a vector of this size.
template <class Part>
double work_of([[maybe_unused]] const Part& part, Index size) {
  const auto entries = static_cast<double>(size);
  if constexpr (traits_of<Part>.inexact) {
    return infinity;
  } else if constexpr (Dense<Held<Part>>) {
    return static_cast<double>(held(part).size());
  } else if constexpr (requires { held(part).nonZeros(); }) {
    return sparse_work * static_cast<double>(held(part).nonZeros());
  } else if constexpr (requires { held(part).counted_work(size); }) {
    return held(part).counted_work(size);
  } else if constexpr (traits_of<Part>.separable) {
    return pass_work * entries;
  } else {
    return unknown_work * entries;
  }
}

}  // namespace minty::detail
