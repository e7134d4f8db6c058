// f(x) = (weight/2)‖x‖².
#pragma once

#include <minty/operators/squared_distance.hpp>

namespace minty::prox {

class SquaredL2 : public SquaredDistance<double> {
 public:
  explicit SquaredL2(double weight = 1) : SquaredDistance(0, weight) {}
};

}  // namespace minty::prox
