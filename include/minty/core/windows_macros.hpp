// windows.h defines min and max as macros, which break every std::min and x.max(y) that follows. Where it
// came first, functions take their place, so that the user's own calls still compile.
#pragma once

#if defined(_WIN32) && !defined(NOMINMAX)
#define NOMINMAX
#endif

#if defined(min) && defined(max)
#undef min
#undef max

template <class A, class B>
constexpr auto min(A a, B b) {
  return a < b ? a : b;
}

template <class A, class B>
constexpr auto max(A a, B b) {
  return a > b ? a : b;
}
#endif
