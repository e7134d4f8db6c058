#include "support/fitting/fitting.hpp"

#include <iostream>
#include <minty/core/detail/stopwatch.hpp>
#include <minty/io/detail/text.hpp>

#include "support/command_line/output.hpp"
#include "support/command_line/report.hpp"
#include "support/fitting/weights_file.hpp"
#include "support/formats/files.hpp"
#include "support/training/standardise.hpp"

namespace minty::examples {
namespace {

void make_labels(const std::string& file, Dataset& data) {
  const std::set<double>& labels = data.levels;
  if (labels.size() > 2) {
    const std::string count = (labels.size() > Dataset::most_levels ? "more than " : "") +
                              std::to_string(std::min(labels.size(), Dataset::most_levels));
    throw std::runtime_error(file + ": the target has " + count + " values, but the logistic loss takes two");
  }
  for (const double label : labels) data.classes.push_back(number_cell(label));
  // A single class is taken by its sign.
  const double negative = labels.size() == 2 ? *labels.begin() : 0;
  for (double& label : data.targets) label = label > negative ? 1 : -1;
}

void note(const std::string& text) { std::cerr << "note: " << text << '\n'; }

void print_validation(const Validation& validation) {
  std::cerr << "lambda\tvalidation_loss\n";
  for (std::size_t i = 0; i < validation.lambdas.size(); ++i)
    std::cerr << validation.lambdas[i] << '\t' << validation.losses[i]
              << (i == validation.best ? "\tbest\n" : "\n");
  if (validation.status != Status::converged) {
    note("a fit ended as " + std::string(to_string(validation.status)) + ", so no smaller lambda was tried");
  } else if (validation.best > 0 && validation.best + 1 == validation.lambdas.size()) {
    note("the best lambda is the least that was tried. To go further, give a smaller one as --lambda");
  }
}

}  // namespace

Dataset read_for_fit(const FitFlags& flags, Share share) {
  if (!flags.output.empty() && share.first == 0) require_other_file(flags.input, flags.output);
  Dataset data = read_dataset(flags.input, flags.reading, share);
  if (flags.loss == "squared" && !data.classes.empty()) {
    data.notes.push_back("the target holds two labels and not numbers, so " +
                         detail::quoted(data.classes[0]) + " is fitted as -1 and " +
                         detail::quoted(data.classes[1]) + " as +1");
  }
  if (flags.loss == "logistic" && data.classes.empty()) make_labels(flags.input, data);
  return data;
}

Fits train(const FitFlags& flags, const Dataset& data, const Trainer& trainer) {
  const detail::Stopwatch watch;
  const Trainer used = flags.standardise ? standardising(trainer) : trainer;
  Fits fits;
  if (flags.folds > 0)
    fits.validation = cross_validate(used, data, flags.terms, flags.loss == "logistic", flags.folds);
  const double l1 = fits.validation ? fits.validation->lambdas[fits.validation->best] : flags.terms.l1;
  fits.path = used.solve(data.features, data.targets, flags.terms, [&](double largest) {
    return falling_lambdas(flags.whole_path ? largest : l1, l1);
  });
  fits.seconds = watch.seconds();
  return fits;
}

void report_fit(const FitFlags& flags, const Dataset& data, const Fits& fits) {
  const Path& path = fits.path;
  if (!flags.output.empty()) {
    write_file(flags.output, flags.output.ends_with(".json")
                                 ? weights_as_json(data, fits)
                                 : weights_as_csv(data, path, flags.terms.intercept));
    if (!lists_every_position(data))
      note("most indices never occur, so the output has only those that do. Look weights up by their names");
  }
  for (const std::string& text : data.notes) note(text);
  if (fits.validation) print_validation(*fits.validation);
  Index iterations = 0;
  Index inner_iterations = 0;
  const auto nonzeros = [](const RegressionResult& fit) { return (fit.x.array() != 0).count(); };
  if (path.size() > 1) std::cerr << "lambda\tobjective\tnonzeros\n";
  for (const auto& [l1, fit] : path) {
    iterations += fit.iterations;
    inner_iterations += fit.inner_iterations;
    if (path.size() > 1) std::cerr << l1 << '\t' << fit.objective << '\t' << nonzeros(fit) << '\n';
  }
  const RegressionResult& last = path.back().fit;
  if (last.status == Status::unbounded)
    std::cerr << "The classes are separated at no cost, so the weights grow without end.\n";
  std::vector<Field> fields{{"status", std::string(to_string(last.status))},
                            {"objective", last.objective},
                            {"gap", last.gap},
                            {"nonzeros", nonzeros(last)},
                            {"intercept", last.intercept},
                            {"iterations", iterations},
                            {"inner_iterations", inner_iterations},
                            {"seconds", fits.seconds},
                            {"rows", data.samples},
                            {"features", data.features.cols()},
                            {"columns", data.columns},
                            {"target", data.target},
                            {"lambda", path.back().l1}};
  if (fits.validation) fields.push_back({"validation_loss", fits.validation->losses[fits.validation->best]});
  print_report(fields, flags.solver.json);
}

}  // namespace minty::examples
