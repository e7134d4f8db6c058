// Every public header after the macros of windows.h, and the parts that differ most between standard
// libraries.
#include <cstddef>

#ifdef _WIN32
#include <windows.h>
#else
#define far
#define near
#endif
#define small char
// libstdc++ turns these two off, and other libraries on Windows do not.
#ifdef __GLIBCXX__
#include <algorithm>
using std::max;
#else
#define min(a, b) (((a) < (b)) ? (a) : (b))
#define max(a, b) (((a) > (b)) ? (a) : (b))
#endif

#include <minty/minty.hpp>
// The rest of the library.
#include <minty/io/cbf.hpp>
#include <minty/io/lp.hpp>
#include <minty/io/mps.hpp>
#include <minty/io/sdpa.hpp>
#include <minty/problems/cone_program.hpp>
#include <minty/problems/linear_program.hpp>
#include <minty/problems/quadratic_program.hpp>
#include <minty/problems/regression.hpp>
#include <minty/problems/tv_denoising.hpp>
#include <minty/problems/worst_case.hpp>
#include <sstream>

int main() {
  std::istringstream text(
      "NAME\nROWS\n N cost\nCOLUMNS\n a cost 0.1\n b cost -1.5D2\n c cost 1e-400\n d cost "
      "2.2250738585072011e-308\n"
      "RHS\nBOUNDS\n UP set a 1.79769313486232e+308\nENDATA\n");
  const minty::Model model = minty::read_mps(text).model;
  const bool reads = model.cost[0] == double{0.1} && model.cost[1] == -150 && model.cost[2] == 0 &&
                     model.cost[3] == std::nextafter(std::numeric_limits<double>::min(), 0.0) &&
                     model.upper[0] == minty::infinity;
  return reads && max(1.0, 2.5) == 2.5 ? 0 : 1;
}
