// Fits a lasso, an elastic net or a sparse logistic model to a LIBSVM or a CSV file.
#include <minty/problems/regression.hpp>

#include "support/fitting/fit_path.hpp"

using namespace minty;
using namespace minty::examples;

int main(int argc, char** argv) {
  CommandLine command("fit", "Minimises a loss summed over the samples, plus lambda·‖w‖₁ + (l2/2)‖w‖².");

  return run_with_fit_flags(command, argc, argv, [](const FitFlags& flags) {
    const Dataset data = read_for_fit(flags);
    const Fits fits = train(flags, data, {path_solver<LinearRegression, LogisticRegression>(flags)});
    report_fit(flags, data, fits);
    return fits.path.back().fit.status;
  });
}
