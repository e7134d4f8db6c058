// What a regression is asked for, and what it returns.
#pragma once

#include <minty/core/result.hpp>

namespace minty {

struct RegressionTerms {
  double l1 = 0;
  double l2 = 0;
  bool intercept = false;  ///< It is not penalised.
};

struct RegressionResult : Summary {
  Eigen::VectorXd x;  ///< The weights. Those that the penalty removes are exactly zero.
  double intercept = 0;
  double objective = 0;
  /// The relative duality gap. With no penalty at all there is none, and this is an estimate: about
  /// ‖gradient‖·‖w‖ over the objective.
  double gap = infinity;
};

struct PathPoint {
  double l1;
  RegressionResult fit;
};

}  // namespace minty
