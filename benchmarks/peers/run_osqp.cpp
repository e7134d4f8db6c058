// A program through OSQP.
#include "osqp_solver.hpp"
#include "peer.hpp"

using namespace minty::bench;

int main(int argc, char** argv) {
  return run_peer(argc, argv, [](const Job& job) {
    const StackedRows stacked(job.model);
    const OsqpSolver solver = make_osqp(stacked, job.model.cost, job.tolerance, job.time_limit);
    Answer answer;
    if (!solver) return answer;
    osqp_solve(solver.get());
    if (solver->info->status_val == OSQP_SOLVED) answer.status = "converged";
    if (solver->info->status_val == OSQP_PRIMAL_INFEASIBLE) answer.status = "infeasible";
    if (solver->info->status_val == OSQP_DUAL_INFEASIBLE) answer.status = "unbounded";
    answer.x = Eigen::Map<Eigen::VectorXd>(solver->solution->x, stacked.matrix.cols());
    stacked.split(Eigen::Map<Eigen::VectorXd>(solver->solution->y, stacked.matrix.rows()), answer.row_dual,
                  answer.bound_dual);
    return answer;
  });
}
