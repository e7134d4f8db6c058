// The reader of the LP format, as a user spells it.
#include <minty/io/lp.hpp>
#include <minty/io/mps_file.hpp>
#include <sstream>

#include "expect.hpp"

int main() {
  std::istringstream text(R"(
    Maximize
      profit: 3 chairs + 5 tables - [ chairs ^ 2 ] / 2
    Subject To
      labour: 3 chairs + 2 tables <= 18
    Bounds
      1 <= tables <= 6
    End)");
  const minty::MpsFile file = minty::read_lp(text);
  expect(file.model.maximise && file.model.cost[1] == 5 && file.model.P.coeff(0, 0) == -1);
  expect(file.row_names.at(0) == "labour" && file.column_names.at(1) == "tables" && file.warnings.empty());
  return failures;
}
