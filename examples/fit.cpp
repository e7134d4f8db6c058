// Fits a lasso, an elastic net or a sparse logistic model to a LIBSVM or a CSV file.
#include <minty/problems/regression.hpp>

#include "support/fitting/fit_path.hpp"

using namespace minty;
using namespace minty::examples;

int main(int argc, char** argv) {
  FitFlags flags;
  CommandLine command("fit", "Minimises a loss summed over the samples, plus lambda·‖w‖₁ + (l2/2)‖w‖².");
  add_fit_flags(command, flags);

  return command.run(argc, argv, [&] {
    const Dataset data = read_for_fit(flags);
    const detail::Stopwatch watch;
    const auto path = flags.loss == "squared"
                          ? fit_path(LinearRegression(data.features, data.targets, flags.terms), flags)
                          : fit_path(LogisticRegression(data.features, data.targets, flags.terms), flags);
    report_fit(flags, data, path, watch.seconds());
    return path.back().fit.status;
  });
}
