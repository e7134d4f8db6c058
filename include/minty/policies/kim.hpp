// Kim's accelerated proximal point method, which has the best worst case of all. With x_{k+1} = T y_k,
//   y_{k+1} = x_{k+1} + k/(k + 2) · (x_{k+1} − 2x_k + y_{k−1}).
// These are the queries of Halpern's iteration on 2T − I, which stores one vector instead of two.
#pragma once

#include <minty/policies/halpern.hpp>

namespace minty {

struct Kim {
  static constexpr PolicyTraits traits = Halpern::traits;

  static double bound(Index n) { return Halpern{.reflection = 2}.bound(n); }

  static auto start(const auto& y) { return Halpern{.reflection = 2}.start(y); }

  bool operator==(const Kim&) const = default;
};

}  // namespace minty
