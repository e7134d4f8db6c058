// A start for a nonlinear F, where the user has given none.
#pragma once

#include <minty/problems/detail/inequality/counted_operator.hpp>

namespace minty::detail {

/// The nearest point to the `target` that is inside the bounds by these shares of them, or of 1.
inline Eigen::VectorXd inner_point(const Model& model, double target, const Eigen::VectorXd& margins) {
  return Eigen::VectorXd::NullaryExpr(margins.size(), [&](Index j) {
    const double lower = model.lower[j];
    const double upper = model.upper[j];
    const auto distance = [&](double bound) {
      const double unit = std::max(std::abs(bound), 1.0);
      return is_finite(bound) ? std::min(margins[j] * unit, (upper - lower) / 2) : 0;
    };
    return std::min(std::max(target, lower + distance(lower)), upper - distance(upper));
  });
}

/// Near the origin, and well inside the bounds. Where F is not finite there, other sizes are tried.
inline bool visit_inner_point(CountedOperator& f, const Model& model) {
  constexpr double ratio = 100;
  constexpr double least = epsilon<double>;
  Eigen::VectorXd margins = Eigen::VectorXd::Ones(model.cost.size());
  // In small units a margin of 1 is far off. That shows in an entry of F that grows faster than linearly.
  Eigen::VectorXd nearer, nearest;
  for (double size = 1; size > least; size /= ratio) {
    if (!f.visit(inner_point(model, 0, margins))) {
      margins /= ratio;
      continue;
    }
    if (!f.apply(inner_point(model, 0, margins / ratio), nearer) ||
        !f.apply(inner_point(model, 0, margins / ratio / ratio), nearest))
      return true;
    const auto is_far =
        f.value().array().abs() > 10 * ratio * nearer.array().abs().max(nearest.array().abs());
    if (!is_far.any() || size / ratio <= least) return true;
    margins = is_far.select(margins / ratio, margins);
  }
  for (double size = 1; size > least; size /= ratio) {
    for (const double target : {size, 1 / size, -size, -1 / size}) {
      if (f.visit(inner_point(model, target, margins.setConstant(std::abs(target))))) return true;
    }
  }
  return f.visit(inner_point(model, 0, margins.setOnes()));
}

}  // namespace minty::detail
