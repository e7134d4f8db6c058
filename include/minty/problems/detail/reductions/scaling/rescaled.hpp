// A presolved program, equilibrated again for ADMM, since its rows and columns have other lengths now.
#pragma once

#include <minty/problems/detail/reductions/reduction.hpp>
#include <minty/problems/detail/reductions/scaling/scaled_model.hpp>

namespace minty::detail {

inline Model model_of(const StackedProgram& program) {
  return {.P = program.p,
          .cost = program.cost,
          .A = program.a,
          .row_lower = program.lower.tail(program.m),
          .row_upper = program.upper.tail(program.m),
          .lower = program.lower.head(program.n),
          .upper = program.upper.head(program.n)};
}

class Rescaled : public Reduction {
 public:
  explicit Rescaled(const StackedProgram& original)
      : Reduction(original), scaled_(model_of(original), false) {}

  const StackedProgram& program() const override { return scaled_; }

  const ScaledPoint& postsolve(const ScaledPoint& point) override {
    scaled_.unscale(point, point_.x, point_.dual.tail(scaled_.m), point_.dual.head(scaled_.n));
    return point_;
  }

  ScaledPoint restricted(const ScaledPoint& original) const override {
    ScaledPoint point = original;
    scaled_.scale(original.x, original.dual.tail(scaled_.m), original.dual.head(scaled_.n), point);
    return point;
  }

 private:
  ScaledModel scaled_;
};

}  // namespace minty::detail
