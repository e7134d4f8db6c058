// The readers of cone programs, as a user spells them.
#include <minty/io/cbf.hpp>
#include <minty/io/sdpa.hpp>
#include <sstream>

#include "expect.hpp"

int main() {
  std::istringstream cbf("VER\n3\nOBJSENSE\nMAX\nVAR\n3 1\nQ 3\nINT\n1\n0\n");
  const minty::ConeFile file = minty::read_cbf(cbf);
  expect(file.model.maximise && file.model.cost.size() == 3);
  expect(file.constraints.at(0).cones.at(0).kind == minty::ConeKind::second_order);
  expect(file.warnings.size() == 1);

  std::istringstream sdpa("1\n1\n2\n5\n1 1 1 1 1\n");
  expect(minty::read_sdpa(sdpa).constraints.at(0).cones.at(0).size == 2);
  return failures;
}
