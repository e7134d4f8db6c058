// The first-order method of a variational inequality whose F is nonlinear, or has an expensive factor:
// `frb_resolvent` on the optimality conditions in (x, y), for the multipliers y of the rows.
#pragma once

#include <minty/problems/detail/model/cone_geometry.hpp>
#include <minty/problems/detail/termination/termination.hpp>
#include <minty/splittings/frb_resolvent.hpp>

namespace minty::detail {

/// Overwrites b − v, in the rows of the curved cones, with its projection on them.
inline void find_slack(const StackedProgram& program, const VectorView& v, Eigen::VectorXd& slack) {
  for (const ConeBlock& cone : program.cones) {
    cone.of(slack) = cone.of(program.upper.tail(program.m)) - cone.of(v);
    project_on_cone(cone, ConeSide::primal, &slack[cone.first]);
  }
}

/// The normal cone of the bounds on x, and the inverse of that of the set which Ax lies in.
struct NormalCones {
  static constexpr Traits traits{.trusted = true};

  const StackedProgram* program;
  mutable Eigen::VectorXd slack = Eigen::VectorXd::Zero(program->m);

  /// In the rows, by Moreau's identity.
  void resolvent(const Eigen::VectorXd& state, double step, Eigen::VectorXd& out) const {
    const Index n = program->n;
    const Index m = program->m;
    if (!program->cones.empty()) find_slack(*program, state.tail(m) / step, slack);
    out.head(n) = state.head(n).cwiseMax(program->lower.head(n)).cwiseMin(program->upper.head(n));
    out.tail(m) =
        state.tail(m) + step * slack -
        state.tail(m).cwiseMax(step * program->lower.tail(m)).cwiseMin(step * program->upper.tail(m));
  }
};

/// (F(x) + Aᵀy, −Ax). The pipeline watches F for monotonicity itself.
struct SaddleOperator {
  using Vector = Eigen::VectorXd;
  static constexpr Traits traits{.trusted = true};

  const StackedProgram* program;
  InterruptCheck interrupt;

  Index size() const { return program->n + program->m; }

  void apply(const Eigen::VectorXd& state, Eigen::VectorXd& out) const {
    const Index n = program->n;
    interrupt.poll(program->pass_work());
    if (program->nonlinear == nullptr) {
      out.head(n) = program->cost;
    } else {
      program->nonlinear->apply(state.head(n), out.head(n));
    }
    out.tail(program->m).setZero();
    for (Index j = 0; j < n; ++j) {
      double sum = out[j];
      if (program->nonlinear == nullptr)
        for_column(program->p, j, [&](int i, double entry) { sum += entry * state[i]; });
      for_column(program->a, j,
                 [&](int i, double entry) { sum += entry * state[n + i], out[n + i] -= entry * state[j]; });
      out[j] = sum;
    }
  }
};

/// The program must outlive it.
class ForwardSteps {
  using Splitting = decltype(frb_resolvent(NormalCones{}, SaddleOperator{}));

 public:
  /// Checking a point costs about as much as an evaluation, which is several steps of FRB.
  static constexpr double check_cost = 1;

  ForwardSteps(const StackedProgram& program, InterruptCheck interrupt)
      : program_(&program),
        splitting_(frb_resolvent(NormalCones{&program}, SaddleOperator{&program, interrupt})) {}

  Splitting& splitting() { return splitting_; }
  static Index check_interval() { return 1; }
  static void adapt_to(const Termination& /*termination*/) {}

  void load(const ScaledPoint& point, Eigen::VectorXd& state) const {
    state << point.x, point.dual.tail(program_->m);
  }

  void read(const auto& step, ScaledPoint& point) const {
    point.x = step.state().head(program_->n);
    point.dual = step.state();
    point.dual.head(program_->n).setZero();
    if (!program_->cones.empty()) find_slack(*program_, program_->a * point.x, point.slack);
  }

 private:
  const StackedProgram* program_;
  Splitting splitting_;
};

}  // namespace minty::detail
