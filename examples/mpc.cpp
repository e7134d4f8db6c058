// Solve, update, solve: a controller brings six masses on springs to rest.
#include <cstdio>
#include <minty/policies/proximal_point.hpp>
#include <minty/problems/quadratic_program.hpp>

#include "support/control/control.hpp"

int main() {
  minty::examples::Control control(6, 20);
  minty::QuadraticProgram planner(control.model);
  // The cost is strongly convex, where relaxation beats the default policy.
  const minty::Restarted policy{minty::ProximalPoint{.relaxation = 1.6}};

  Eigen::VectorXd state = Eigen::VectorXd::Zero(control.states);
  state.head(6) << 2, -1, 0, 1.5, -2, 1;
  std::puts("moment  distance from rest  first force  iterations  microseconds");
  for (int moment = 0; moment <= 80; ++moment) {
    // These two calls keep the factorisation, start from the last plan, and allocate nothing.
    planner.set_row_bounds(control.sides_for(state), control.sides_for(state));
    const minty::ProgramResult& plan = minty::solve(planner, policy, {.tolerance = 1e-5});

    if (plan.status != minty::Status::converged) return 1;
    if (moment % 8 == 0) {
      std::printf("%6d %19.6f %12.4f %11td %13.0f\n", moment, state.norm(), plan.x[control.first_force],
                  plan.iterations, 1e6 * plan.seconds);
    }
    state = control.next_state(state, plan.x);
  }
  return state.norm() < 0.01 ? 0 : 1;
}
