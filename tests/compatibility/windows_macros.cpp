// A user's program that has the macros of windows.h before minty, and goes on calling them.
#include <cstddef>

#define min(a, b) (((a) < (b)) ? (a) : (b))
#define max(a, b) (((a) > (b)) ? (a) : (b))

#include <minty/core/types.hpp>

int main() { return min(1, 2.5) == 1 && max(1, 2.5) == 2.5 && std::max(3, 4) == 4 ? 0 : 1; }
