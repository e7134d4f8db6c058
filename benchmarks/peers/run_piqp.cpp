// A program through PIQP's sparse solver. It has no time limit, so the script cuts it off.
#include <piqp/piqp.hpp>

#include "peer.hpp"

using namespace minty::bench;

namespace {

using Matrix = Eigen::SparseMatrix<double>;

/// Picks the rows that are equalities, or the others that have a bound.
Matrix selection(const minty::Model& model, bool equalities) {
  std::vector<Eigen::Triplet<double>> ones;
  for (int i = 0; i < model.A.rows(); ++i) {
    const bool has_bound = std::isfinite(model.row_lower[i]) || std::isfinite(model.row_upper[i]);
    if (has_bound && (model.row_lower[i] == model.row_upper[i]) == equalities)
      ones.emplace_back(static_cast<int>(ones.size()), i, 1.0);
  }
  Matrix picks(std::ssize(ones), model.A.rows());
  picks.setFromTriplets(ones.begin(), ones.end());
  return picks;
}

}  // namespace

int main(int argc, char** argv) {
  return run_peer(argc, argv, [](const Job& job) {
    const minty::Model& model = job.model;
    const Matrix equal = selection(model, true);
    const Matrix other = selection(model, false);
    const auto picked = [](const Matrix& picks, const auto& data) { return (picks * data).eval(); };
    piqp::SparseSolver<double> solver;
    piqp::Settings<double>& settings = solver.settings();
    settings.eps_abs = settings.eps_rel = job.tolerance;
    settings.eps_duality_gap_abs = settings.eps_duality_gap_rel = job.tolerance;
    solver.setup(model.P, model.cost, picked(equal, model.A), picked(equal, model.row_lower),
                 picked(other, model.A), picked(other, model.row_lower), picked(other, model.row_upper),
                 model.lower, model.upper);
    const piqp::Status status = solver.solve();

    const auto& found = solver.result();
    Answer answer{.x = found.x,
                  .row_dual = equal.transpose() * found.y + other.transpose() * (found.z_u - found.z_l),
                  .bound_dual = found.z_bu - found.z_bl};
    if (status == piqp::PIQP_SOLVED) answer.status = "converged";
    if (status == piqp::PIQP_PRIMAL_INFEASIBLE) answer.status = "infeasible";
    if (status == piqp::PIQP_DUAL_INFEASIBLE) answer.status = "unbounded";
    return answer;
  });
}
