// From the program that a method works on to the one that the referee knows.
#pragma once

#include <minty/problems/detail/programs/presolve/presolved.hpp>
#include <minty/problems/detail/programs/scaled_model.hpp>

namespace minty::detail {

inline Model model_of(const StackedProgram& program) {
  const auto& [n, m, p, a, cost, lower, upper, least_bound] = program;
  return {.P = p,
          .cost = cost,
          .A = a,
          .row_lower = lower.tail(m),
          .row_upper = upper.tail(m),
          .lower = lower.head(n),
          .upper = upper.head(n)};
}

/// With no arguments, the two are the same.
class WayBack {
 public:
  WayBack() = default;
  explicit WayBack(Presolved& presolved) : presolved_(&presolved) {}

  /// For a presolved program that was then scaled again.
  WayBack(Presolved& presolved, const ScaledModel& rescaled)
      : presolved_(&presolved),
        rescaled_(&rescaled),
        point_(rescaled.origin()),
        rows_(rescaled.m),
        bounds_(rescaled.n) {}

  bool is_direct() const { return presolved_ == nullptr; }

  /// It is valid until the next call.
  const ScaledPoint& operator()(const ScaledPoint& point) {
    if (rescaled_ == nullptr) return is_direct() ? point : presolved_->restored(point);
    rescaled_->unscale(point, point_.x, rows_, bounds_);
    // The way back needs the multipliers of the bounds, which PDHG does not have.
    const StackedProgram& program = presolved_->program();
    point_.x = point_.x.cwiseMax(program.lower.head(program.n)).cwiseMin(program.upper.head(program.n));
    bounds_ = -program.cost;
    bounds_.noalias() -= program.a.transpose() * rows_;
    bounds_.noalias() -= program.p.transpose() * point_.x;
    for (Index j = 0; j < program.n; ++j) {
      const bool is_held = point_.x[j] == (bounds_[j] > 0 ? program.upper : program.lower)[j];
      point_.dual[j] = is_held ? bounds_[j] : 0;
    }
    point_.dual.tail(program.m) = rows_;
    return presolved_->restored(point_);
  }

 private:
  Presolved* presolved_ = nullptr;
  const ScaledModel* rescaled_ = nullptr;
  ScaledPoint point_;
  Eigen::VectorXd rows_, bounds_;
};

}  // namespace minty::detail
