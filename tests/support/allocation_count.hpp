// Counts the heap allocations of this program.
#pragma once

#include <cstddef>

namespace minty::test {

std::size_t allocation_count();

}  // namespace minty::test
