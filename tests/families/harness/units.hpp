// A variational inequality reaches its solver in other units, and its result is judged in the plain ones.
#pragma once

#include "program.hpp"

namespace families {

Program in_its_units(const Program& plain);
Result in_plain_units(const Program& plain, Result result);

}  // namespace families
