// Estimates for a first point, by least squares: the least move from the bounds that meets the equations, and
// the least multipliers that balance the costs there. They also show the units of the solution.
#pragma once

#include <minty/problems/detail/interior_point/newton_system.hpp>
#include <minty/problems/detail/model/sample.hpp>

namespace minty::detail {

class LeastSquaresStart {
  using V = Eigen::VectorXd;

 public:
  explicit LeastSquaresStart(const StackedProgram& program)
      : program_(&program), sample_(program.n + program.m) {}

  /// Moves the start of a nonlinear F away from its bounds, as far as F stays finite, and expands F there.
  void move_inside(Eigen::Ref<V> x) const {
    const auto lower = program_->lower.head(x.size()).array();
    const auto upper = program_->upper.head(x.size()).array();
    const V given = x;
    for (double margin = tuning::start_margin; margin > epsilon<double>; margin *= tuning::start_margin) {
      const Eigen::ArrayXd distance = margin * given.array().abs().max(1).min(upper - lower);
      x = given.array().max(lower + distance).min(upper - distance);
      if (program_->nonlinear->linearise(x)) return;
    }
  }

  /// Finds w = (x, Ax), unless x is given, and y. Returns their units. Bounds far below `least_bound` count
  /// as zero.
  template <class Cones>
  PrimalDual find(NewtonSystem<Cones>& system, double least_bound, const double* x, V& w, V& y, V& slope,
                  V& spare) {
    const StackedProgram& program = *program_;
    for (Index i = 0; i < w.size(); ++i) {
      const double lower = program.lower[i];
      const double upper = program.upper[i];
      system.theta[i] = lower == upper                         ? tuning::start_weight_of_equation
                        : is_finite(lower) || is_finite(upper) ? 1
                                                               : 0;
      system.offset[i] = -system.theta[i] * std::clamp(0.0, lower, upper);
    }
    system.cones.reset();
    system.cones.loosen(system.offset.data() + program.n);
    system.factorise(tuning::start_regularisation);
    if (x == nullptr) system.solve(slope.setZero(), w, y);

    multiply_both_ways(program, x == nullptr ? w.data() : x, y.setZero().data(), x == nullptr ? spare : w,
                       slope);
    slope += program.cost;
    system.offset.setZero();
    system.solve(slope, spare, y);

    const double noise = least_bound / usual_spread;
    const auto bound = [&](Index i) {
      const double size = telling_bound(program.lower[i], program.upper[i]);
      return size < noise ? 0 : size;
    };
    const auto cost = [&](Index j) { return slope[j]; };
    return {unit_of(w, sample_.of(0, w.size(), bound).low(), noise),
            unit_of(y, sample_.of(0, program.n, cost).low(), 0)};
  }

 private:
  /// The scaling has made usual data 1. An estimate above that comes from huge data; one below shows that the
  /// scaling took loose data for usual. An estimate of zero leaves it to a `low` quantile of the data.
  static double unit_of(const V& estimate, double low, double noise) {
    const double size = largest_entry(estimate);
    if (!is_finite(low)) return 1;
    return size > std::max(noise_share / 10 * low, noise) ? std::min(size, 1.0) : low;
  }

  const StackedProgram* program_;
  Sample sample_;
};

}  // namespace minty::detail
