// Solves the linear or quadratic program in a file in MPS or LP format.
#include <minty/problems/linear_program.hpp>
#include <minty/problems/quadratic_program.hpp>
#include <sstream>

#include "support/command_line/program_run.hpp"
#include "support/formats/mps_file.hpp"

namespace {

using namespace minty;
using namespace minty::examples;

/// Where a variable's bounds cross, they are the proof, and the reader has named the variable.
Solution solve_model(Model model, RowName row_name, const ProgramOptions& setup, const SolverFlags& flags) {
  const auto lower = model.lower.array();
  const auto upper = model.upper.array();
  if ((lower > upper || lower == infinity || upper == -infinity).any()) {
    ProgramResult result;
    result.status = Status::infeasible;
    result.x = result.bound_dual = result.ray = Eigen::VectorXd::Zero(model.A.cols());
    result.row_dual = result.row_certificate = Eigen::VectorXd::Zero(model.A.rows());
    return {result, result.row_dual};
  }
  if (model.P.nonZeros() == 0)
    return run_program<LinearProgram>(flags, std::move(row_name), std::move(model), setup);
  return run_program<QuadraticProgram>(flags, std::move(row_name), std::move(model), setup);
}

/// --maximise settles the doubt about a sense that only a comment states.
void report_warnings(const MpsFile& file, bool maximise) {
  for (const std::string& warning : file.warnings) {
    if (!warning.ends_with(detail::sense_only_in_comment)) {
      warn(warning);
    } else if (!maximise) {
      warn(warning + "; --maximise maximises it");
    }
  }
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

/// One line for each column and each row.
std::string solution_table(const std::string& names, const ProgramResult& result,
                           const Eigen::VectorXd& activity) {
  std::string table = solution_header;
  std::istringstream cells(names);
  const auto add = [&](const char* kind, const auto& values, const auto& multipliers,
                       const auto& certificate) {
    std::string name;
    for (Index i = 0; i < values.size() && std::getline(cells, name); ++i)
      table += solution_line(kind, name, values[i], multipliers[i], certificate[i]);
  };
  add("column", result.x, result.bound_dual, result.ray);
  add("row", activity, result.row_dual, result.row_certificate);
  return table;
}

}  // namespace

int main(int argc, char** argv) {
  CommandLine command(
      "solve_mps",
      "Solves a linear or a convex quadratic program. Ctrl-C stops it and keeps the best point.");
  ProgramFlags flags;
  flags.add_to(command, "In MPS format, free or fixed, or in LP format; plain or gzipped",
               "entrywise judges each row and column by itself; norms is PDLP's or OSQP's test");
  bool maximise = false;
  command.flag("--maximise", maximise, "Maximise the objective, whatever the file says");

  return command.run(argc, argv, [&] {
    const ProgramOptions setup = flags.checked_setup();
    std::string names;
    RowName row_name;
    Model model = [&] {
      MpsFile file = read_mps_file(flags.input);
      report_warnings(file, maximise);
      if (maximise) file.model.maximise = true;
      if (!flags.output.empty()) names = name_cells(file);
      row_name = [rows = std::move(file.row_names)](Index i) { return rows[static_cast<std::size_t>(i)]; };
      return std::move(file.model);
    }();

    const auto [result, activity] = solve_model(std::move(model), std::move(row_name), setup, flags.solver);
    if (!flags.output.empty()) write_file(flags.output, solution_table(names, result, activity));
    report_result(result, flags.solver.json);
    return result.status;
  });
}
