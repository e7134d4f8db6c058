// A program with linear, second-order and exponential cones through ECOS, which has no time limit.
#include "conic_rows.hpp"
#include "peer.hpp"

// Last, since its macros have common names.
#include <ecos.h>

using namespace minty::bench;

namespace {

using Matrix = Eigen::SparseMatrix<double, Eigen::ColMajor, idxint>;

Answer solve(const Job& job) {
  ConicRows rows(job.model, job.curved, ConicRows::Exponential::swapped);
  if (!rows.semidefinite_orders.empty() || !rows.powers.empty() || job.model.P.nonZeros() > 0)
    return {.status = "unsupported"};
  Matrix equalities = rows.a.topRows(rows.zeros);
  Matrix others = rows.a.bottomRows(rows.a.rows() - rows.zeros);
  equalities.makeCompressed();
  others.makeCompressed();
  std::vector<idxint> sizes(rows.second_order_sizes.begin(), rows.second_order_sizes.end());
  Eigen::VectorXd cost = job.model.cost;
  const auto if_equalities = [&](auto* data) { return rows.zeros > 0 ? data : nullptr; };
  pwork* work =
      ECOS_setup(cost.size(), others.rows(), rows.zeros, rows.nonnegatives, std::ssize(sizes), sizes.data(),
                 rows.exponentials, others.valuePtr(), others.outerIndexPtr(), others.innerIndexPtr(),
                 if_equalities(equalities.valuePtr()), if_equalities(equalities.outerIndexPtr()),
                 if_equalities(equalities.innerIndexPtr()), cost.data(), rows.b.data() + rows.zeros,
                 if_equalities(rows.b.data()));
  if (work == nullptr) return {};
  work->stgs->verbose = 0;
  work->stgs->feastol = work->stgs->abstol = work->stgs->reltol = job.tolerance;
  const idxint status = ECOS_solve(work);

  Answer answer{.x = Eigen::Map<Eigen::VectorXd>(work->x, cost.size())};
  if (status == ECOS_OPTIMAL) answer.status = "converged";
  if (status == ECOS_PINF) answer.status = "infeasible";
  if (status == ECOS_DINF) answer.status = "unbounded";
  Eigen::VectorXd dual(rows.b.size());
  std::copy_n(work->z, others.rows(), std::copy_n(work->y, rows.zeros, dual.data()));
  rows.split(dual, answer.row_dual, answer.bound_dual);
  ECOS_cleanup(work, 0);
  return answer;
}

}  // namespace

int main(int argc, char** argv) { return run_peer(argc, argv, solve); }
