// Solves the linear or quadratic program in an MPS file.
#include <chrono>
#include <csignal>
#include <cstdio>
#include <minty/problems/linear_program.hpp>
#include <minty/problems/quadratic_program.hpp>
#include <sstream>

#include "support/command_line/command_line.hpp"
#include "support/command_line/output.hpp"
#include "support/command_line/report.hpp"
#include "support/command_line/with_policy.hpp"
#include "support/formats/files.hpp"
#include "support/formats/mps_file.hpp"

namespace {

using namespace minty;
using namespace minty::examples;

volatile std::sig_atomic_t interrupted = 0;

/// A second Ctrl-C ends the program at once.
extern "C" void note_interrupt(int /*signal*/) {
  interrupted = 1;
  std::signal(SIGINT, SIG_DFL);
}

void warn(const std::string& text) { std::fprintf(stderr, "warning: %s\n", text.c_str()); }

Stopping stopping_named(const std::string& name) {
  if (name == "entrywise") return Stopping::entrywise;
  if (name == "norms") return Stopping::norms;
  throw std::runtime_error("--stopping is \"" + name + "\", but must be entrywise or norms");
}

/// A table on standard error, with rows at times that grow further apart.
class ProgressTable {
 public:
  bool operator()(const auto& step) {
    if (std::exchange(is_new_, false))
      std::fputs(" iteration          objective    primal      dual       gap   seconds\n", stderr);
    if (const double now = step.seconds(); step.count() > 0 && now >= due_) {
      std::fprintf(stderr, "%10td %18.10e %9.1e %9.1e %9.1e %9.2f\n", step.count(), step.objective(),
                   step.primal_residual(), step.dual_residual(), step.gap(), now);
      due_ = now + std::clamp(now / 2, 0.1, 5.0);
    }
    return interrupted == 0;
  }

 private:
  double due_ = 0;
  bool is_new_ = true;
};

struct Solution {
  ProgramResult result;
  Eigen::VectorXd activity;  // Ax
};

/// The seconds and the time limit include scaling and analysis.
template <class Program>
Solution run(Model model, const ProgramOptions& setup, SolverFlags flags) {
  const auto start = std::chrono::steady_clock::now();
  const auto elapsed = [&] {
    return std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count();
  };
  Program program(std::move(model), setup);
  if (!program.warning().empty()) warn(std::string(program.warning()));
  if (auto& limit = flags.options.time_limit; limit && *limit > 0) limit = std::max(*limit - elapsed(), 0.0);
  ProgressTable table;
  ProgramResult result = with_policy(flags.policy, Program::default_policy(), [&](const auto& policy) {
    return solve(program, policy, flags.options, table);
  });
  result.seconds = elapsed();
  Eigen::VectorXd activity = program.model().A * result.x;
  return {std::move(result), std::move(activity)};
}

/// Where a variable's bounds cross, they are the proof, and the reader has named the variable.
Solution solve_model(Model model, const ProgramOptions& setup, const SolverFlags& flags) {
  const auto lower = model.lower.array();
  const auto upper = model.upper.array();
  if ((lower > upper || lower == infinity || upper == -infinity).any()) {
    ProgramResult result;
    result.status = Status::infeasible;
    result.x = result.bound_dual = result.ray = Eigen::VectorXd::Zero(model.A.cols());
    result.row_dual = result.row_certificate = Eigen::VectorXd::Zero(model.A.rows());
    return {result, result.row_dual};
  }
  if (model.P.nonZeros() == 0) return run<LinearProgram>(std::move(model), setup, flags);
  return run<QuadraticProgram>(std::move(model), setup, flags);
}

/// The names of the columns and then of the rows, as CSV cells, a line each. A string for each name would
/// take four times the memory throughout the solve.
std::string name_cells(const MpsFile& file) {
  std::string cells;
  for (const auto* names : {&file.column_names, &file.row_names})
    for (const std::string& name : *names) cells += text_cell(name) + '\n';
  cells.shrink_to_fit();
  return cells;
}

/// One line for each column and each row. Where there is no solution, the last cell holds the proof.
std::string solution_table(const std::string& names, const ProgramResult& result,
                           const Eigen::VectorXd& activity) {
  std::string table = "kind,name,value,multiplier,certificate\n";
  std::istringstream cells(names);
  const auto add = [&](const char* kind, const auto& values, const auto& multipliers,
                       const auto& certificate) {
    std::string name;
    for (Index i = 0; i < values.size() && std::getline(cells, name); ++i) {
      table += kind + (',' + name) + ',' + number_cell(values[i]) + ',' + number_cell(multipliers[i]) + ',' +
               number_cell(certificate[i]) + '\n';
    }
  };
  add("column", result.x, result.bound_dual, result.ray);
  add("row", activity, result.row_dual, result.row_certificate);
  return table;
}

}  // namespace

int main(int argc, char** argv) {
  std::string input;
  std::string output;
  std::string stopping = "entrywise";
  bool first_order_only = false;
  bool no_presolve = false;
  SolverFlags flags;
  flags.options.max_iterations = 1'000'000'000;

  CommandLine command(
      "solve_mps",
      "Solves a linear or a convex quadratic program. Ctrl-C stops it and keeps the best point.");
  command.argument("FILE", input, "In MPS format, free or fixed, plain or gzipped");
  command.option("--solution", output,
                 "A CSV file for the values and the multipliers, written whatever the status");
  command.flag("--first-order-only", first_order_only, "Take no Newton steps, even if the policy is slow");
  command.flag("--no-presolve", no_presolve, "Solve the model as it is given");
  command.option("--stopping", stopping,
                 "entrywise judges each row and column by itself; norms is PDLP's or OSQP's test");
  command.solver_flags(flags, "On the relative primal and dual residuals and the gap; 1e-6 if left out");

  return command.run(argc, argv, [&] {
    const ProgramOptions setup{
        .newton_finish = !first_order_only, .stopping = stopping_named(stopping), .presolve = !no_presolve};
    if (!output.empty()) require_other_file(input, output);
    std::string names;
    Model model = [&] {
      MpsFile file = read_mps_file(input);
      for (const std::string& warning : file.warnings) warn(warning);
      if (!output.empty()) names = name_cells(file);
      return std::move(file.model);
    }();

    std::signal(SIGINT, note_interrupt);
    const auto [result, activity] = solve_model(std::move(model), setup, flags);
    if (!output.empty()) write_file(output, solution_table(names, result, activity));
    print_report({{"status", std::string(to_string(result.status))},
                  {"objective", result.objective},
                  {"primal_residual", result.primal_residual},
                  {"dual_residual", result.dual_residual},
                  {"gap", result.gap},
                  {"iterations", result.iterations},
                  {"newton_steps", result.inner_iterations},
                  {"seconds", result.seconds}},
                 flags.json);
    return result.status;
  });
}
