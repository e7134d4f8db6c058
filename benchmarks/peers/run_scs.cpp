// A program through SCS, with its direct solver.
#include <scs.h>

#include "conic_rows.hpp"
#include "peer.hpp"

using namespace minty::bench;
using minty::Index;

namespace {

using Matrix = Eigen::SparseMatrix<double, Eigen::ColMajor, scs_int>;

scs_int count(Index size) { return static_cast<scs_int>(size); }

ScsMatrix view(Matrix& matrix) {
  return {matrix.valuePtr(), matrix.innerIndexPtr(), matrix.outerIndexPtr(), count(matrix.rows()),
          count(matrix.cols())};
}

Answer solve(const Job& job) {
  ConicRows rows(job.model, job.curved, ConicRows::Exponential::as_given);
  std::vector<scs_int> sizes, orders;
  std::ranges::transform(rows.second_order_sizes, std::back_inserter(sizes), count);
  std::ranges::transform(rows.semidefinite_orders, std::back_inserter(orders), count);
  ScsCone cone{};
  cone.z = count(rows.zeros);
  cone.l = count(rows.nonnegatives);
  cone.q = sizes.data(), cone.qsize = count(std::ssize(sizes));
  cone.s = orders.data(), cone.ssize = count(std::ssize(orders));
  cone.ep = count(rows.exponentials);
  cone.p = rows.powers.data(), cone.psize = count(std::ssize(rows.powers));

  Matrix a = rows.a;
  Matrix p = rows.stacked.triangle;
  ScsMatrix a_view = view(a);
  ScsMatrix p_view = view(p);
  Eigen::VectorXd cost = job.model.cost;
  const ScsData data{count(a.rows()), count(a.cols()), &a_view, p.nonZeros() > 0 ? &p_view : nullptr,
                     rows.b.data(),   cost.data()};
  ScsSettings settings;
  scs_set_default_settings(&settings);
  settings.verbose = 0;
  settings.eps_abs = settings.eps_rel = job.tolerance;
  settings.max_iters = 1'000'000'000;
  settings.time_limit_secs = job.time_limit;

  Answer answer{.x = 0 * cost};
  Eigen::VectorXd dual = Eigen::VectorXd::Zero(a.rows());
  Eigen::VectorXd slack = dual;
  ScsSolution solution{answer.x.data(), dual.data(), slack.data()};
  ScsInfo info{};
  const scs_int status = scs(&data, &cone, &settings, &solution, &info);
  if (status == SCS_SOLVED) answer.status = "converged";
  if (status == SCS_INFEASIBLE) answer.status = "infeasible";
  if (status == SCS_UNBOUNDED) answer.status = "unbounded";
  rows.split(dual, answer.row_dual, answer.bound_dual);
  return answer;
}

}  // namespace

int main(int argc, char** argv) { return run_peer(argc, argv, solve); }
