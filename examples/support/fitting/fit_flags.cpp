#include "support/fitting/fit_flags.hpp"

#include <minty/io/detail/text.hpp>

namespace minty::examples {
namespace {

/// Flags that may be left out, as they were typed.
struct Typed {
  std::string lambda;
  std::string folds;
  std::string decimal;
  bool header = false;
  bool no_header = false;
};

void add_fit_flags(CommandLine& command, FitFlags& flags, Typed& typed) {
  command.argument("FILE", flags.input, "LIBSVM or CSV, plain or gzipped");
  command.argument("--loss", flags.loss, "squared, for ½‖Xw − y‖², or logistic, for any two labels");
  command.option("--lambda", typed.lambda,
                 "The weight of the L1 penalty. With --folds it may be left out, and is the least to try");
  command.option("--l2", flags.terms.l2, "The weight of the squared penalty");
  command.flag("--intercept", flags.terms.intercept, "Fit an intercept too, with no penalty");
  command.flag("--standardise", flags.standardise,
               "Penalise as if each column had standard deviation 1. The weights keep your units");
  command.option("--folds", typed.folds,
                 "Pick lambda by cross-validation with this many folds, then fit all rows");
  command.option("--target", flags.reading.target,
                 "The name or the number of the CSV column to predict; the last if left out");
  command.option("--drop", flags.reading.drop,
                 "The name or the number of a column to leave out; may be repeated");
  command.flag("--header", typed.header, "The table has a header, even if that holds numbers");
  command.flag("--no-header", typed.no_header, "The first row of numbers is a sample");
  command.flag("--keep-index", flags.reading.keep_index, "Fit a first column with no name, too");
  command.option("--decimal", typed.decimal,
                 "The table's decimal mark, point or comma; the other groups thousands");
  command.option("--output", flags.output,
                 "A file for the weights: JSON if it ends in .json, and otherwise CSV");
  command.flag("--path", flags.whole_path,
               "Fit 50 values, from the one that zeroes every weight down to lambda");
  command.solver_flags(flags.solver, "On the relative duality gap; 1e-6 if left out");
}

void complete(FitFlags& flags, const Typed& typed) {
  const auto refuse = [](const std::string& flag, const std::string& value, const std::string& rule) {
    throw std::invalid_argument(flag + " is " + value + ", but must be " + rule);
  };
  if (flags.loss != "squared" && flags.loss != "logistic")
    refuse("--loss", flags.loss, "squared or logistic");
  if (typed.header && typed.no_header) throw std::invalid_argument("give --header or --no-header, not both");
  if (typed.header || typed.no_header) flags.reading.header = typed.header;
  if (!typed.decimal.empty()) {
    if (typed.decimal != "point" && typed.decimal != "comma")
      refuse("--decimal", typed.decimal, "point or comma");
    flags.reading.decimal = typed.decimal == "point" ? '.' : ',';
  }
  if (!typed.folds.empty()) {
    const double folds = detail::parse_finite(typed.folds).value_or(0);
    if (folds < 2 || folds > 1e9 || folds != std::floor(folds))
      refuse("--folds", typed.folds, "a whole number from 2 to the number of samples");
    flags.folds = static_cast<Index>(folds);
  }
  if (typed.lambda.empty()) {
    if (flags.folds == 0)
      throw std::invalid_argument("--lambda is required, unless --folds picks it (see --help)");
    return;
  }
  flags.terms.l1 = detail::parse_finite(detail::trim(typed.lambda)).value_or(-1);
  if (flags.terms.l1 < 0) refuse("--lambda", typed.lambda, "a finite number >= 0");
  if (flags.terms.l1 == 0 && (flags.whole_path || flags.folds > 0))
    refuse("--lambda", typed.lambda, "> 0 at the end of a path");
}

}  // namespace

int run_with_fit_flags(CommandLine& command, int argc, const char* const* argv,
                       const std::function<Status(const FitFlags&)>& job) {
  FitFlags flags;
  Typed typed;
  add_fit_flags(command, flags, typed);
  return command.run(argc, argv, [&] {
    complete(flags, typed);
    return job(flags);
  });
}

}  // namespace minty::examples
