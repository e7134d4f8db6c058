// Warm-started re-solves of a controller, under the policy of the example, against OSQP at the same
// accuracy. Both get the same 200 states, from a run that is kicked now and then. Each gets the loosest
// tolerance at which all its first forces are within the given error of a solve to 1e-10.
#include "support/control/control.hpp"

#include <minty/policies/proximal_point.hpp>
#include <minty/problems/quadratic_program.hpp>

#include "../support/side_by_side.hpp"
#include "osqp_solver.hpp"

namespace {

using namespace minty;
using namespace minty::bench;
using Eigen::VectorXd;

void control(benchmark::State& state) {
  examples::Control plant(state.range(0), state.range(1));
  const double allowed_error = std::pow(10, -state.range(2));
  const Restarted policy{ProximalPoint{.relaxation = 1.6}};
  std::vector<VectorXd> sides;
  std::vector<VectorXd> forces;
  QuadraticProgram exact(plant.model);
  VectorXd now = VectorXd::Zero(plant.states);
  for (int moment = 0; moment < 200; ++moment) {
    now.tail(plant.forces) += (moment % 25 == 0 ? 1.5 : 0.05) * VectorXd::Random(plant.forces);
    sides.push_back(plant.sides_for(now));
    exact.set_row_bounds(sides.back(), sides.back());
    const ProgramResult& plan = solve(exact, policy, {.tolerance = 1e-10});
    if (plan.status != Status::converged) return state.SkipWithError("a reference solve failed");
    forces.emplace_back(plan.x.segment(plant.first_force, plant.forces));
    now = plant.next_state(now, plan.x);
  }

  // The first solve, which sets up and starts cold, is not timed.
  const auto replay = [&](const char* counter, const auto& resolve) {
    resolve(sides[0]);
    double worst = 0;
    const double seconds = seconds_of([&] {
      for (std::size_t i = 1; i < sides.size(); ++i) {
        const Eigen::Map<const VectorXd> found(resolve(sides[i]) + plant.first_force, plant.forces);
        worst = std::max(worst, (found - forces[i]).lpNorm<Eigen::Infinity>());
      }
    });
    state.counters[counter] = worst;
    return seconds / static_cast<double>(sides.size() - 1);
  };
  const auto theirs = [&](double tolerance) {
    StackedRows stacked(plant.model);
    const OsqpSolver solver = make_osqp(stacked, plant.model.cost, tolerance, 10);
    VectorXd lower = osqp_bounds(stacked.lower);
    VectorXd upper = osqp_bounds(stacked.upper);
    return replay("osqp_error", [&](const VectorXd& bounds) {
      lower.head(bounds.size()) = upper.head(bounds.size()) = bounds;
      osqp_update_data_vec(solver.get(), nullptr, lower.data(), upper.data());
      osqp_solve(solver.get());
      return solver->solution->x;
    });
  };
  const auto ours = [&](double tolerance) {
    QuadraticProgram planner(plant.model);
    return replay("minty_error", [&](const VectorXd& bounds) {
      planner.set_row_bounds(bounds, bounds);
      return solve(planner, policy, {.tolerance = tolerance}).x.data();
    });
  };
  const auto at_accuracy = [&](const char* counter, const auto& solver) {
    double tolerance = 1;
    for (solver(tolerance); state.counters[counter] > allowed_error;) solver(tolerance /= 1.5);
    return [&solver, tolerance] { return solver(tolerance); };
  };
  side_by_side(state, "osqp_s", at_accuracy("osqp_error", theirs), "minty_s",
               at_accuracy("minty_error", ours));
}

// Masses, horizon, and digits of the forces.
BENCHMARK(control)
    ->Args({3, 10, 3})
    ->Args({3, 10, 5})
    ->Args({6, 20, 3})
    ->Args({6, 20, 5})
    ->Args({12, 30, 3})
    ->Args({12, 30, 5})
    ->Iterations(7);

}  // namespace

BENCHMARK_MAIN();
