// Certificates that a program has no solution. A computed ray is never exact, so it proves only that no
// solution lies within some radius. That radius must be ten million times the size of the data and of the
// iterate, and the ray's value must stand clear of the rounding of its own terms. Sizes are those of the
// equilibrated model.
#pragma once

#include <minty/problems/scaled_model.hpp>

namespace minty::detail {

class RayJudge {
 public:
  explicit RayJudge(const ScaledModel& model) : ray_(model.origin()), image_(model.m), curvature_(model.n) {}

  const ScaledPoint& ray() const { return ray_; }

  /// Whether the multipliers y of the rows prove that no point near `point` is feasible. With w = −Aᵀy, every
  /// x has 0 = wᵀx + yᵀAx, which the bounds hold below a negative value, but for the part of w that meets no
  /// bound.
  bool proves_infeasible(const ScaledModel& model, const auto& y, const ScaledPoint& point) {
    for (Index i = 0; i < model.m; ++i)
      ray_.dual[model.n + i] = admissible(y[i], model.lower[model.n + i], model.upper[model.n + i]);
    double value = 0;
    double terms = 0;
    double leak = 0;
    for (Index i = 0; i < model.n + model.m; ++i) {
      double size = std::abs(ray_.dual[i]);
      if (i < model.n) {
        double w = size = 0;
        for (ScaledModel::Matrix::InnerIterator entry(model.a, i); entry; ++entry) {
          const double term = entry.value() * ray_.dual[model.n + entry.row()];
          w -= term;
          size += std::abs(term);
        }
        ray_.dual[i] = admissible(w, model.lower[i], model.upper[i]);
        leak += (w - ray_.dual[i]) * (w - ray_.dual[i]);
      }
      value -= support(ray_.dual[i], model.lower[i], model.upper[i]);
      terms += std::abs(
          support(std::copysign(ray_.dual[i] != 0 ? size : 0, ray_.dual[i]), model.lower[i], model.upper[i]));
    }
    return is_proof(value, terms, std::sqrt(leak) * (point.x.norm() + model.bound_norm()));
  }

  /// Whether d is a direction that lowers the cost, has no curvature, and runs into no bound.
  bool proves_unbounded(const ScaledModel& model, const auto& d, const ScaledPoint& point) {
    const auto blocked = [&](double move, Index i) {
      return admissible(move, model.lower[i], model.upper[i]);
    };
    for (Index j = 0; j < model.n; ++j) ray_.x[j] = d[j] - blocked(d[j], j);
    const double value = -model.cost.dot(ray_.x);
    if (!(value > 0)) return false;
    image_.noalias() = model.a * ray_.x;
    for (Index i = 0; i < model.m; ++i) image_[i] = blocked(image_[i], model.n + i);
    curvature_.noalias() = model.p * ray_.x;
    // At a solution x*, y*, the value is at most ‖y*‖·‖blocked part of Ad‖ + ‖x*‖·‖Pd‖.
    const double doubt = image_.norm() * (point.dual.norm() + model.cost.norm()) +
                         curvature_.norm() * (point.x.norm() + model.bound_norm());
    return is_proof(value, model.cost.cwiseAbs().dot(ray_.x.cwiseAbs()), doubt) &&
           image_.norm() + curvature_.norm() <= ray_.x.norm() / radius;
  }

 private:
  static constexpr double radius = 1e7;

  static bool is_proof(double value, double terms, double doubt) {
    return value > 1e-11 * terms && value > radius * doubt;
  }

  ScaledPoint ray_;
  Eigen::VectorXd image_, curvature_;
};

}  // namespace minty::detail
