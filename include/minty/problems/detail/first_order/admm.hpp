// ADMM with a penalty for each constraint, on an equilibrated program, as in OSQP (Stellato et al., 2020).
#pragma once

#include <minty/operators/box.hpp>
#include <minty/problems/detail/termination/termination.hpp>
#include <minty/splittings/diagonal_admm.hpp>

namespace minty::detail {

/// The objective of a scaled model, which is already known to be convex.
struct ScaledObjective {
  static constexpr Traits traits = smooth_function;

  const StackedProgram* model;

  const StackedProgram::Matrix& hessian() const { return model->p; }

  void apply(const Eigen::VectorXd& x, Eigen::VectorXd& out) const {
    out.noalias() = model->p.transpose() * x;
    out += model->cost;
  }
};

using BorrowedBox = prox::Box<Eigen::Map<const Eigen::VectorXd>, Eigen::Map<const Eigen::VectorXd>>;

inline BorrowedBox borrowed_bounds(const StackedProgram& program, Index first, Index size) {
  return {{program.lower.data() + first, size}, {program.upper.data() + first, size}};
}

/// `Rows` is the set that Ax must lie in.
template <ActsEntrywise Rows>
class ProgramAdmm : protected DiagonalAdmm<ScaledObjective, BorrowedBox, Rows, double> {
  using Admm = DiagonalAdmm<ScaledObjective, BorrowedBox, Rows, double>;

 public:
  /// Beside a solve with the factor, checking a point costs little.
  static constexpr double check_cost = 0;

  ProgramAdmm(const StackedProgram& program, Rows rows, KktSystem<double> system)
      : Admm({&program}, borrowed_bounds(program, 0, program.n), program.a, std::move(rows),
             std::move(system)),
        program_(&program) {}

  Admm& splitting() { return *this; }
  static Index check_interval() { return tuning::admm_check_interval; }
  using Admm::kkt;
  /// Its penalties follow the residuals by themselves.
  static void adapt_to(const Termination& /*termination*/) {}

  void load(const ScaledPoint& point, Eigen::VectorXd& state) {
    this->tuner().forget_weights();
    Admm::load(point.x, point.dual, state);
    // A huge cost that holds a variable at its bound starts as the multiplier there. Left to find that out,
    // ADMM would first throw every other variable as far.
    for (Index j = 0; j < program_->n; ++j) {
      const double cost = program_->cost[j];
      const bool is_held = cost > 0 ? point.x[j] <= program_->lower[j] : point.x[j] >= program_->upper[j];
      if (std::abs(cost) > usual_spread && is_held && point.dual[j] == 0)
        state[j] -= cost / this->penalties()[j];
    }
  }

  static void read(const auto& step, ScaledPoint& point) {
    point.x = step.z().head(point.x.size());
    point.dual = step.dual();
  }

 private:
  const StackedProgram* program_;
};

struct BoxAdmm : ProgramAdmm<BorrowedBox> {
  BoxAdmm(const StackedProgram& program, KktSystem<double> system)
      : ProgramAdmm(program, borrowed_bounds(program, program.n, program.m), std::move(system)) {}
};

}  // namespace minty::detail
