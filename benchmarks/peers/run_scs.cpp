// A program through SCS, with its direct solver. Equalities go into the zero cone, and each other finite
// bound into the nonnegative one.
#include <scs.h>

#include "peer.hpp"
#include "stacked_rows.hpp"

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
  const StackedRows stacked(job.model);
  std::vector<Eigen::Triplet<double, Index>> picks;
  std::vector<double> sides;
  const auto pick = [&](Index row, double sign, double bound) {
    if (std::isinf(bound)) return;
    picks.emplace_back(std::ssize(sides), row, sign);
    sides.push_back(sign * bound);
  };
  for (Index i = 0; i < stacked.lower.size(); ++i) {
    if (stacked.lower[i] == stacked.upper[i]) pick(i, 1, stacked.upper[i]);
  }
  ScsCone cone{};
  cone.z = count(std::ssize(sides));
  for (Index i = 0; i < stacked.lower.size(); ++i) {
    if (stacked.lower[i] < stacked.upper[i]) pick(i, 1, stacked.upper[i]), pick(i, -1, stacked.lower[i]);
  }
  cone.l = count(std::ssize(sides)) - cone.z;
  Eigen::SparseMatrix<double> selection(std::ssize(sides), stacked.matrix.rows());
  selection.setFromTriplets(picks.begin(), picks.end());

  Matrix a = Eigen::SparseMatrix<double>(selection * stacked.matrix);
  Matrix p = stacked.triangle;
  ScsMatrix a_view = view(a);
  ScsMatrix p_view = view(p);
  Eigen::VectorXd cost = job.model.cost;
  const ScsData data{count(a.rows()), count(a.cols()), &a_view, p.nonZeros() > 0 ? &p_view : nullptr,
                     sides.data(),    cost.data()};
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
  stacked.split(selection.transpose() * dual, answer.row_dual, answer.bound_dual);
  return answer;
}

}  // namespace

int main(int argc, char** argv) { return run_peer(argc, argv, solve); }
