// What a pipeline is built from.
#pragma once

#include <minty/linear/detail/convexity.hpp>
#include <minty/problems/detail/inequality/expansion.hpp>
#include <minty/problems/detail/reductions/scaling/scaling_choice.hpp>

namespace minty::detail {

struct ConvexModel {
  /// Checks the P of the completed model, and mends it if rounding has left it too far from convex. Beside
  /// an F, only their sum matters.
  void make_convex() {
    if (field) return;
    const double sense = model.maximise ? -1 : 1;
    convexity = require_convex(sense * model.P);
    convexity.shift *= sense;
    if (convexity.shift.size() > 0) model.P = plus_diagonal(model.P, convexity.shift);
  }

  Model model;
  Convexity convexity = {};
  Sharing sharing = {};
  ConeBlocks cones = {};
  ConeGeometry geometry = {};
  ScalingChoice scaling = {};
  bool seeks_feasibility = false;           // Then the primal residual alone decides.
  std::shared_ptr<VectorField> field = {};  // The F of a variational inequality.
  Expansion::Maker expand = nullptr;
};

}  // namespace minty::detail
