// Fits a lasso, an elastic net or a sparse logistic model to a LIBSVM or a CSV file.
#include <chrono>
#include <minty/problems/regression.hpp>

#include "support/fitting.hpp"
#include "support/with_policy.hpp"

namespace {

using namespace minty;
using namespace minty::examples;

template <class Regression>
std::vector<PathPoint> fit(const Dataset& data, const FitFlags& flags, bool whole_path) {
  Regression problem(data.features, data.targets, flags.terms);
  return with_policy(flags.solver.policy, Regression::default_policy(), [&](const auto& policy) {
    return regularisation_path(problem, whole_path ? 50 : 1, flags.solver.options, policy);
  });
}

}  // namespace

int main(int argc, char** argv) {
  FitFlags flags;
  bool whole_path = false;
  CommandLine command("fit", "Minimises a loss summed over the samples, plus lambda·‖w‖₁ + (l2/2)‖w‖².");
  add_fit_flags(command, flags);
  command.flag("--path", whole_path, "Fit 50 values, from the one that zeroes every weight down to lambda");

  return command.run(argc, argv, [&] {
    const Dataset data = read_for_fit(flags);
    const auto start = std::chrono::steady_clock::now();
    const auto path = flags.loss == "squared" ? fit<LinearRegression>(data, flags, whole_path)
                                              : fit<LogisticRegression>(data, flags, whole_path);
    report_fit(flags, data, path,
               std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count());
    return path.back().fit.status;
  });
}
