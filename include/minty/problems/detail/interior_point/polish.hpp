// Polishing, as in OSQP (Stellato et al., 2020). The bounds that seem active are taken as equations and the
// others are dropped. That leaves a linear system, which a few proximal steps solve from the iterate.
#pragma once

#include <minty/problems/detail/interior_point/predictor_corrector.hpp>

namespace minty::detail {

class Polish {
 public:
  explicit Polish(const StackedProgram& program)
      : program_(&program),
        targets_(program.n + program.m),
        dw_(targets_.size()),
        dy_(targets_.size()),
        dual_residual_(program.n) {}

  /// `for_active_bounds(hold)` calls `hold(index, value)`.
  template <class Cones>
  void improve(const auto& for_active_bounds, const Regularisation& regularisation,
               NewtonSystem<Cones>& system, ScaledPoint& point) {
    const Index n = program_->n;
    const double stiff =
        1 / std::max(regularisation.delta(), tuning::least_polish_delta / regularisation.ratio());
    system.theta.setZero();
    targets_.setZero();
    for_active_bounds([&](Index i, double value) { system.theta[i] = stiff, targets_[i] = value; });
    const double least_rho = program_->m > 0 ? tuning::least_polish_rho : tuning::first_regularisation;
    system.factorise(std::max(regularisation.rho(), least_rho * regularisation.ratio()));
    for (Index i = 0; i < targets_.size(); ++i) point.dual[i] = system.theta[i] > 0 ? point.dual[i] : 0;
    for (int step = 0; step < tuning::polish_steps; ++step) {
      if (program_->nonlinear != nullptr && !program_->nonlinear->evaluate(point.x)) return;
      multiply_both_ways(*program_, point.x.data(), point.dual.data(), dw_, dual_residual_);
      dual_residual_ += program_->cost;
      system.offset = system.theta.cwiseProduct(dw_ - targets_);
      system.solve(dual_residual_, dw_, dy_);
      point.x += dw_.head(n);
      point.dual += dy_;
    }
    for (Index j = 0; j < n; ++j) point.x[j] = system.theta[j] > 0 ? targets_[j] : point.x[j];
  }

  /// Guesses the active bounds from the point itself. Repeated, that is the primal-dual active-set method, a
  /// semismooth Newton method (Hintermüller, Ito and Kunisch, 2002).
  template <class Cones>
  void improve_from_signs(const Regularisation& regularisation, NewtonSystem<Cones>& system,
                          ScaledPoint& point) {
    const StackedProgram& program = *program_;
    if (program.nonlinear != nullptr) program.nonlinear->linearise(point.x);
    // A variable's multiplier is what the others leave of F.
    multiply_both_ways(program, point.x.data(), point.dual.data(), dw_, dual_residual_);
    point.dual.head(program.n) -= dual_residual_ + program.cost;
    const auto for_active_bounds = [&](const auto& hold) {
      for (Index i = 0; i < dw_.size(); ++i) {
        const double pushed = dw_[i] + point.dual[i];
        if (pushed < program.lower[i] || pushed > program.upper[i] || program.lower[i] == program.upper[i])
          hold(i, std::clamp(pushed, program.lower[i], program.upper[i]));
      }
    };
    improve(for_active_bounds, regularisation, system, point);
  }

 private:
  const StackedProgram* program_;
  Eigen::VectorXd targets_, dw_, dy_, dual_residual_;
};

/// Those steps as a splitting on (x, multipliers).
template <class Cones>
struct ActiveSetStep {
  static constexpr Traits traits{.trusted = true, .time_varying = true};

  const StackedProgram* program;
  NewtonSystem<Cones>* system;
  Polish* polish;
  ScaledPoint point = program->origin();

  void apply(const Eigen::VectorXd& query, Eigen::VectorXd& image) {
    point.x = query.head(program->n);
    point.dual = query.tail(point.dual.size());
    polish->improve_from_signs(Regularisation(), *system, point);
    image << point.x, point.dual;
  }
};

}  // namespace minty::detail
