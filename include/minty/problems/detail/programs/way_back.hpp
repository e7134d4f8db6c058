// From the program that a method works on to the one that the referee knows.
#pragma once

#include <functional>
#include <minty/core/detail/blocks.hpp>
#include <minty/problems/detail/programs/presolve/presolved.hpp>
#include <minty/problems/detail/programs/scaled_model.hpp>

namespace minty::detail {

inline Model model_of(const StackedProgram& program) {
  const auto& [n, m, p, a, cost, lower, upper, least_bound, cones] = program;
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
  /// For a method that may lack the multipliers of the bounds, on a program that may have been scaled again.
  static WayBack for_first_order(Presolved& presolved, const ScaledModel* rescaled = nullptr) {
    WayBack way = WayBack().from(presolved);
    way.presolved_ = &presolved;
    way.rescaled_ = rescaled;
    way.point_ = presolved.program().origin();
    return way;
  }

  bool is_direct() const { return !restore_; }

  /// From the program of one more stage, such as a `Presolved`, which must outlive it.
  WayBack from(auto& stage) const {
    WayBack way;
    way.restore_ = [&stage, rest = restore_](const ScaledPoint& point) -> const ScaledPoint& {
      return rest ? rest(stage.restored(point)) : stage.restored(point);
    };
    return way;
  }

  /// It is valid until the next call.
  const ScaledPoint& operator()(const ScaledPoint& point, int threads = 1) {
    if (presolved_ == nullptr) return is_direct() ? point : restore_(point);
    const StackedProgram& program = presolved_->program();
    if (rescaled_ != nullptr) {
      rescaled_->unscale(point, point_.x, point_.dual.tail(program.m), point_.dual.head(program.n));
      point_.x = point_.x.cwiseMax(program.lower.head(program.n)).cwiseMin(program.upper.head(program.n));
    } else {
      point_.x = point.x;
      point_.dual.tail(program.m) = point.dual.tail(program.m);
    }
    for_each_index(program.n, threads, [&](Index j) { point_.dual[j] = bound_dual(program, j); });
    return restore_(point_);
  }

 private:
  /// A bound takes up the reduced cost of a variable that it holds.
  double bound_dual(const StackedProgram& program, Index j) const {
    double wanted = -program.cost[j];
    for (StackedProgram::Matrix::InnerIterator entry(program.a, j); entry; ++entry)
      wanted -= entry.value() * point_.dual[program.n + entry.row()];
    for (StackedProgram::Matrix::InnerIterator entry(program.p, j); entry; ++entry)
      wanted -= entry.value() * point_.x[entry.row()];
    return point_.x[j] == (wanted > 0 ? program.upper : program.lower)[j] ? wanted : 0;
  }

  std::function<const ScaledPoint&(const ScaledPoint&)> restore_;
  const Presolved* presolved_ = nullptr;  // If its multipliers of the bounds are to be found.
  const ScaledModel* rescaled_ = nullptr;
  ScaledPoint point_;
};

}  // namespace minty::detail
