// The first-order method of a cone program: ADMM with one penalty for all rows of a cone, as in COSMO
// (Garstka, Cannon and Goulart, 2021).
#pragma once

#include <minty/problems/detail/first_order/cone_rows.hpp>

namespace minty::detail {

/// The program must outlive it. Its vectors may change between runs.
class ConeAdmm : public ProgramAdmm<ConeRows> {
 public:
  ConeAdmm(const StackedProgram& program, InterruptCheck interrupt)
      : ProgramAdmm(program, ConeRows(program, interrupt),
                    program.is_gradient
                        ? KktSystem<double>(program.p, program.a, {}, {interrupt})
                        : KktSystem<double>::unsymmetric(program.p.transpose(), program.a, {interrupt})) {
    for (const ConeBlock& cone : program.cones) tuner().tie(program.n + cone.first, cone.rows());
  }

  /// A free variable's pivot is 1e-6, so a plain solve leaves it off by 1e6·ρ·ε of its terms. That matters
  /// for the last digits, and at a large ρ, where it makes the map expand.
  void adapt_to(const Termination& termination) {
    set_refining(termination.latest_norm_error() < tuning::error_to_refine ||
                 tuner().common() > tuning::penalty_to_refine);
  }

  void read(const auto& step, ScaledPoint& point) const {
    ProgramAdmm::read(step, point);
    point.slack = g().slack();
  }
};

}  // namespace minty::detail
