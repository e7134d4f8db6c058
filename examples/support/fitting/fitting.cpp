#include "support/fitting/fitting.hpp"

#include <iostream>
#include <nlohmann/json.hpp>

#include "support/command_line/output.hpp"
#include "support/command_line/report.hpp"
#include "support/formats/files.hpp"

namespace minty::examples {
namespace {

std::string name_of(const Dataset& data, Index feature) {
  return data.names.empty() ? "x" + std::to_string(feature + 1)
                            : data.names[static_cast<std::size_t>(feature)];
}

/// A row for each feature, and a column for each fit. The byte-order mark tells a spreadsheet that it is
/// UTF-8.
std::string as_csv(const FitFlags& flags, const Dataset& data, const std::vector<PathPoint>& path) {
  std::string text = "feature";
  for (const PathPoint& point : path)
    text += path.size() == 1 ? ",weight" : ",lambda=" + number_cell(point.l1);
  for (Index j = flags.terms.intercept ? -1 : 0; j < data.features.cols(); ++j) {
    text += '\n' + text_cell(j < 0 ? "(intercept)" : name_of(data, j));
    for (const PathPoint& point : path)
      text += ',' + number_cell(j < 0 ? point.fit.intercept : point.fit.x[j]);
  }
  return (std::ranges::any_of(text, [](unsigned char c) { return c > 127; }) ? "\xef\xbb\xbf" : "") + text +
         '\n';
}

std::string as_json(const Dataset& data, const std::vector<PathPoint>& path) {
  nlohmann::ordered_json json{{"features", nlohmann::json::array()}, {"classes", data.classes}};
  for (Index j = 0; j < data.features.cols(); ++j) json["features"].push_back(name_of(data, j));
  for (const auto& [l1, fit] : path) {
    json["fits"].push_back({{"lambda", l1},
                            {"objective", fit.objective},
                            {"intercept", fit.intercept},
                            {"weights", std::vector<double>(fit.x.begin(), fit.x.end())}});
  }
  return json.dump(1, ' ', false, nlohmann::json::error_handler_t::replace) + '\n';
}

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

}  // namespace

void add_fit_flags(CommandLine& command, FitFlags& flags) {
  command.argument("FILE", flags.input, "LIBSVM or CSV, plain or gzipped");
  command.argument("--loss", flags.loss, "squared, for ½‖Xw − y‖², or logistic, for any two labels");
  command.argument("--lambda", flags.terms.l1, "The weight of the L1 penalty");
  command.option("--l2", flags.terms.l2, "The weight of the squared penalty");
  command.flag("--intercept", flags.terms.intercept, "Fit an intercept too, with no penalty");
  command.option("--target", flags.target,
                 "The name or the number of the CSV column to predict; the last if left out");
  command.option("--output", flags.output,
                 "A file for the weights: JSON if it ends in .json, and otherwise CSV");
  command.flag("--path", flags.whole_path,
               "Fit 50 values, from the one that zeroes every weight down to lambda");
  command.solver_flags(flags.solver, "On the relative duality gap; 1e-6 if left out");
}

Dataset read_for_fit(const FitFlags& flags, Share share) {
  if (flags.loss != "squared" && flags.loss != "logistic")
    throw std::invalid_argument("--loss is " + flags.loss + ", but must be squared or logistic");
  detail::require_nonnegative("--lambda", flags.terms.l1);
  if (!flags.output.empty() && share.first == 0) require_other_file(flags.input, flags.output);
  Dataset data = read_dataset(flags.input, flags.target, share);
  if (flags.loss == "logistic" && data.classes.empty()) make_labels(flags.input, data);
  return data;
}

void report_fit(const FitFlags& flags, const Dataset& data, const std::vector<PathPoint>& path,
                double seconds) {
  if (!flags.output.empty())
    write_file(flags.output,
               flags.output.ends_with(".json") ? as_json(data, path) : as_csv(flags, data, path));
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
  print_report({{"status", std::string(to_string(last.status))},
                {"objective", last.objective},
                {"gap", last.gap},
                {"nonzeros", nonzeros(last)},
                {"intercept", last.intercept},
                {"iterations", iterations},
                {"inner_iterations", inner_iterations},
                {"seconds", seconds}},
               flags.solver.json);
}

}  // namespace minty::examples
