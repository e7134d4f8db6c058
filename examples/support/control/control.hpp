// Model-predictive control of a row of masses on springs, with limits on the forces and on the positions.
#pragma once

#include <minty/problems/model.hpp>
#include <vector>

namespace minty::examples {

/// The unknowns are the states x_0, ..., x_N, and then the forces u_0, ..., u_{N−1}. The first rows fix x_0,
/// so from one moment to the next only their bounds change.
struct Control {
  Control(Index masses, Index horizon)
      : states(2 * masses), forces(masses), first_force((horizon + 1) * states) {
    // One step of the symplectic Euler method. A state is the positions, and then the velocities.
    constexpr double tick = 0.2;
    Eigen::MatrixXd springs = -2 * Eigen::MatrixXd::Identity(masses, masses);
    springs.diagonal(1).setOnes();
    springs.diagonal(-1).setOnes();
    dynamics = Eigen::MatrixXd::Identity(states, states + forces);
    dynamics.bottomLeftCorner(masses, masses) = tick * springs;
    dynamics.bottomRightCorner(masses, masses).diagonal().setConstant(tick);
    dynamics.topRows(masses) += tick * dynamics.bottomRows(masses);

    const Index unknowns = first_force + horizon * forces;
    Eigen::MatrixXd a = -Eigen::MatrixXd::Identity(first_force, unknowns);
    Eigen::VectorXd weights = Eigen::VectorXd::Ones(unknowns);
    Eigen::VectorXd limits = Eigen::VectorXd::Constant(unknowns, infinity);
    for (Index k = 0; k < horizon; ++k) {
      a.block((k + 1) * states, k * states, states, states) = dynamics.leftCols(states);
      a.block((k + 1) * states, first_force + k * forces, states, forces) = dynamics.rightCols(forces);
      limits.segment((k + 1) * states, masses).setConstant(4);
    }
    weights.tail(horizon * forces).setConstant(0.1);
    limits.tail(horizon * forces).setConstant(0.5);
    sides = Eigen::VectorXd::Zero(first_force);
    model = {.P = Eigen::MatrixXd(weights.asDiagonal()),
             .cost = Eigen::VectorXd::Zero(unknowns),
             .A = a,
             .row_lower = sides,
             .row_upper = sides,
             .lower = -limits,
             .upper = limits};
  }

  /// Both bounds of the rows, for a plan that starts from `state`.
  const Eigen::VectorXd& sides_for(const Eigen::VectorXd& state) {
    sides.head(states) = -state;
    return sides;
  }

  /// The state one moment later, under the first forces of a plan.
  Eigen::VectorXd next_state(const Eigen::VectorXd& state, const Eigen::VectorXd& plan) const {
    return dynamics.leftCols(states) * state + dynamics.rightCols(forces) * plan.segment(first_force, forces);
  }

  Index states;
  Index forces;
  Index first_force;
  Eigen::MatrixXd dynamics;
  Eigen::VectorXd sides;
  Model model;
};

}  // namespace minty::examples
