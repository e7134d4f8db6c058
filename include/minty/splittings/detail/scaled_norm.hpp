// The norm of a map whose entries may have steps of their own.
#pragma once

#include <minty/linear/detail/entry_scales.hpp>

namespace minty::detail {

/// With `OneScale` it has no members that the driver looks for, and the norm stays Euclidean.
template <class State, class Scales>
struct ScaledNorm {
  const Scales* scales;
  Pass<State> pass;

  auto squared_distance(const State& a, const State& b) const
    requires Scales::may_vary
  {
    return scaled_squared_distance(pass, scales->steps(1).inverse_scales, a.data(), b.data());
  }

  void weigh_entries(State& weights) const
    requires Scales::may_vary
  {
    scales->weigh(weights, 1);
  }
};

}  // namespace minty::detail
