// Solves the cone program in a CBF or a sparse SDPA file.
#include <minty/problems/cone_program.hpp>

#include "support/command_line/program_run.hpp"
#include "support/formats/cone_file.hpp"

namespace {

using namespace minty;
using namespace minty::examples;

/// What the table needs of the constraints, which the program takes over.
struct ConeRows {
  std::vector<Cone> cones;
  Eigen::VectorXd b;
};

std::string row_name(Index i) { return 'r' + std::to_string(i); }

/// One line for each column, each linear row and each entry of a cone, whose value is that of b − Ax.
std::string solution_table(const ConeRows& curved, const Solution& solution) {
  const auto& [result, activity] = solution;
  std::string table = solution_header;
  for (Index j = 0; j < result.x.size(); ++j)
    table +=
        solution_line("column", 'x' + std::to_string(j), result.x[j], result.bound_dual[j], result.ray[j]);
  const Index linear = activity.size() - curved.b.size();
  Index i = 0;
  for (; i < linear; ++i)
    table += solution_line("row", row_name(i), activity[i], result.row_dual[i], result.row_certificate[i]);
  for (std::size_t k = 0; k < curved.cones.size(); ++k) {
    for (Index entry = 0; entry < curved.cones[k].rows(); ++entry, ++i) {
      table +=
          solution_line("cone", 'k' + std::to_string(k) + '_' + std::to_string(entry),
                        curved.b[i - linear] - activity[i], result.row_dual[i], result.row_certificate[i]);
    }
  }
  return table;
}

}  // namespace

int main(int argc, char** argv) {
  CommandLine command(
      "solve_cone",
      "Solves a second-order, semidefinite, exponential or power cone program. Ctrl-C stops it "
      "and keeps the best point.");
  ProgramFlags flags;
  flags.add_to(command, "In CBF or sparse SDPA format, plain or gzipped",
               "entrywise judges each row, cone and column by itself; norms is SCS's test");

  return command.run(argc, argv, [&] {
    const ProgramOptions setup = flags.checked_setup();
    ConeFile file = read_cone_file(flags.input);
    for (const std::string& warning : file.warnings) warn(warning);
    ConeRows curved;
    if (!flags.output.empty() && !file.constraints.empty())
      curved = {file.constraints.front().cones, file.constraints.front().b};

    const Solution solution = run_program<ConeProgram>(flags.solver, row_name, std::move(file.model),
                                                       std::move(file.constraints), setup);
    if (!flags.output.empty()) write_file(flags.output, solution_table(curved, solution));
    report_result(solution.result, flags.solver.json);
    return solution.result.status;
  });
}
