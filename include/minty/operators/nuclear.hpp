// f(X) = weight · the sum of the singular values of X.
#pragma once

#include <minty/operators/l1.hpp>
#include <minty/operators/on_singular_values.hpp>

namespace minty::prox {

struct Nuclear : detail::OnSingularValues<L1<>> {
  explicit Nuclear(double weight = 1)
      : OnSingularValues(L1<>(detail::nonnegative("Nuclear weight", weight))) {}
  Nuclear(Index rows, Index cols, double weight = 1)
      : OnSingularValues(L1<>(detail::nonnegative("Nuclear weight", weight)), rows, cols) {}
};

}  // namespace minty::prox
