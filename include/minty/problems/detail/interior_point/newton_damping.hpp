// How far an interior-point iteration follows its direction where F is nonlinear. The test is Deuflhard's
// (2004) natural monotonicity: the residual is measured through the factor, as the move of x that it asks
// for. So it does not depend on the units of F, and ignores what a bound's multiplier can take up.
#pragma once

#include <minty/problems/detail/interior_point/newton_system.hpp>

namespace minty::detail {

/// A length up to `most` for the move dx from x, at which the program is expanded and the system factorised.
template <class Cones>
double damped_length(const StackedProgram& program, NewtonSystem<Cones>& system, const VectorView& x,
                     const VectorView& dx, double most) {
  const Eigen::VectorXd cost = program.cost;
  Eigen::VectorXd dw(program.n + program.m);
  Eigen::VectorXd dy(dw.size());
  const auto correction = dw.head(program.n);
  const auto norm = [&](const auto& move) { return (move.array() / x.array().abs().max(1)).matrix().norm(); };
  system.offset.setZero();
  system.cones.drop_target();
  double length = most;
  for (int count = 0; count < tuning::most_backtracks; ++count) {
    double cut = 0;
    if (program.nonlinear->evaluate(x + length * dx)) {
      system.solve(program.cost - cost, dw, dy);
      if (norm((1 - length) * dx + correction) <= (1 - length / 4) * norm(dx) + tuning::unseen_move * norm(x))
        return length;
      // The correction grows with the square of the length.
      cut = length * norm(dx) / (2 * norm(correction));
    }
    length *= is_finite(cut) ? std::clamp(cut, tuning::deepest_cut, 0.5) : tuning::deepest_cut;
  }
  return 0;
}

}  // namespace minty::detail
