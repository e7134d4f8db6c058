// A linear complementarity problem through Siconos, whose solvers take a dense matrix, a lower bound on each
// variable and no upper one. They have no time limit.
#include <map>

#include "complementarity.hpp"

// Last, since its macros have common names.
#include <LinearComplementarityProblem.h>
#include <NonSmoothDrivers.h>
#include <NumericsMatrix.h>
#include <SolverOptions.h>
#include <lcp_cst.h>

namespace {

std::string solve(const minty::bench::Complementarity& given, Eigen::VectorXd& x) {
  constexpr int largest = 5000;
  const std::map<std::string, int> methods{{"lemke", SICONOS_LCP_LEMKE},
                                           {"newton-min", SICONOS_LCP_NEWTONMIN},
                                           {"newton-fb", SICONOS_LCP_NEWTON_FB_FBLSA},
                                           {"pgs", SICONOS_LCP_PGS}};
  const auto size = static_cast<int>(x.size());
  if (size > largest || !given.lower.allFinite() || given.upper.array().isFinite().any())
    return "unsupported";
  Eigen::MatrixXd dense = given.m;
  Eigen::VectorXd q = given.q + given.m * given.lower;
  Eigen::VectorXd w(size);
  LinearComplementarityProblem problem{size, NM_create_from_data(NM_DENSE, size, size, dense.data()),
                                       q.data()};
  SolverOptions* options = solver_options_create(methods.at(given.method));
  options->iparam[SICONOS_IPARAM_MAX_ITER] = 1'000'000;
  options->dparam[SICONOS_DPARAM_TOL] = given.tolerance;
  const int failure = linearComplementarity_driver(&problem, x.data(), w.data(), options);
  x += given.lower;
  return failure == 0 ? "converged" : "failed";
}

}  // namespace

int main(int argc, char** argv) { return minty::bench::run_on_complementarity(argc, argv, solve); }
