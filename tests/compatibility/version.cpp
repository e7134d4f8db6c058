// The version macros, as a user spells them.
#include <minty/version.hpp>

#include "expect.hpp"

#if MINTY_VERSION < 200
#error "These macros came with 0.2.0"
#endif

int main() {
  expect(MINTY_VERSION / 10000 == MINTY_VERSION_MAJOR);
  expect(MINTY_VERSION / 100 % 100 == MINTY_VERSION_MINOR);
  expect(MINTY_VERSION % 100 == MINTY_VERSION_PATCH);
  return failures;
}
