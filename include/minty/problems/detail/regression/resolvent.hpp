// The prox of h(Xw) + Σ l1_j |w_j| + (l2_j/2) w_j².
#pragma once

#include <minty/problems/detail/regression/dual_newton.hpp>

namespace minty::detail {

template <class Loss>
struct RegressionResolvent : DualNewton<Loss> {
  static constexpr Traits traits{.subdifferential = true, .inexact = true, .trusted = true};

  using DualNewton<Loss>::DualNewton;
};

}  // namespace minty::detail
