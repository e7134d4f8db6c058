// A linear program through HiGHS. METHOD is pdlp, hipdlp, simplex or ipm. The first-order ones run without
// presolve.
#include <interfaces/highs_c_api.h>

#include "peer.hpp"

using namespace minty::bench;

int main(int argc, char** argv) {
  return run_peer(argc, argv, [](const Job& job) {
    const minty::Model& model = job.model;
    void* highs = Highs_create();
    Highs_setBoolOptionValue(highs, "output_flag", 0);
    Highs_setIntOptionValue(highs, "threads", 1);
    Highs_setStringOptionValue(highs, "solver", job.method.c_str());
    Highs_setDoubleOptionValue(highs, "time_limit", job.time_limit);
    if (job.method.ends_with("pdlp")) {
      Highs_setStringOptionValue(highs, "presolve", "off");
      Highs_setDoubleOptionValue(highs, "kkt_tolerance", job.tolerance);
    }
    const auto count = [](minty::Index size) { return static_cast<HighsInt>(size); };
    Highs_passLp(highs, count(model.A.cols()), count(model.A.rows()), count(model.A.nonZeros()),
                 kHighsMatrixFormatColwise, kHighsObjSenseMinimize, model.constant, model.cost.data(),
                 model.lower.data(), model.upper.data(), model.row_lower.data(), model.row_upper.data(),
                 model.A.outerIndexPtr(), model.A.innerIndexPtr(), model.A.valuePtr());
    Highs_run(highs);

    Answer answer{
        .x = 0 * model.cost, .row_dual = Eigen::VectorXd::Zero(model.A.rows()), .bound_dual = 0 * model.cost};
    Highs_getSolution(highs, answer.x.data(), answer.bound_dual.data(), nullptr, answer.row_dual.data());
    answer.row_dual *= -1;
    answer.bound_dual *= -1;
    const HighsInt status = Highs_getModelStatus(highs);
    // HiGHS says "unknown" where its PDLP has stopped but its own stricter test fails. The checker decides
    // those.
    if (status == kHighsModelStatusOptimal || status == kHighsModelStatusUnknown) answer.status = "converged";
    if (status == kHighsModelStatusInfeasible || status == kHighsModelStatusUnboundedOrInfeasible)
      answer.status = "infeasible";
    if (status == kHighsModelStatusUnbounded) answer.status = "unbounded";
    Highs_destroy(highs);
    return answer;
  });
}
