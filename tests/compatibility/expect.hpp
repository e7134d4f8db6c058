// The programs in this folder stand for users' code. They are never edited: a release that breaks one is
// wrong.
#pragma once

#include <cstdio>
#include <source_location>

inline int failures = 0;

inline void expect(bool holds, std::source_location where = std::source_location::current()) {
  if (holds) return;
  ++failures;
  std::printf("failed: line %u\n", where.line());
}

bool near(const auto& a, const auto& b, double tolerance = 1e-5) { return (a - b).norm() <= tolerance; }
