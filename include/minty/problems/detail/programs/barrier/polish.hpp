// A guess at the exact solution. The bounds that seem active are taken as equations and the others are
// dropped. That leaves a linear system, which a few proximal steps solve from the barrier's point.
#pragma once

#include <minty/problems/detail/programs/barrier/proximal_barrier.hpp>

namespace minty::detail {

class Polish {
 public:
  explicit Polish(const StackedProgram& program)
      : program_(&program),
        targets_(program.n + program.m),
        dw_(targets_.size()),
        dy_(targets_.size()),
        imbalance_(program.n) {}

  template <class Cones>
  void improve(const ProximalBarrier<Cones>& barrier, BarrierSystem<Cones>& system, ScaledPoint& point) {
    const Index n = program_->n;
    const ProximalWeights& weights = barrier.weights();
    const double stiff = 1 / std::max(weights.delta(), least_delta / weights.ratio());
    system.stiffness.setZero();
    targets_.setZero();
    barrier.for_active_bounds([&](int i, double value) { system.stiffness[i] = stiff, targets_[i] = value; });
    system.factorise(std::max(weights.rho(), least_rho * weights.ratio()));
    for (Index i = 0; i < targets_.size(); ++i) point.dual[i] = system.stiffness[i] > 0 ? point.dual[i] : 0;
    for (int step = 0; step < steps; ++step) {
      multiply_both_ways(*program_, point.x.data(), point.dual.data(), dw_, imbalance_);
      imbalance_ += program_->cost;
      system.offset = system.stiffness.cwiseProduct(dw_ - targets_);
      system.solve(imbalance_, dw_, dy_);
      point.x += dw_.head(n);
      point.dual += dy_;
    }
    for (Index j = 0; j < n; ++j) point.x[j] = system.stiffness[j] > 0 ? targets_[j] : point.x[j];
  }

 private:
  /// With no barrier the weights alone keep the system regular, and their product must stay above rounding.
  static constexpr double least_rho = 1e-6;
  static constexpr double least_delta = 1e-9;
  static constexpr int steps = 3;

  const StackedProgram* program_;
  Eigen::VectorXd targets_, dw_, dy_, imbalance_;
};

}  // namespace minty::detail
