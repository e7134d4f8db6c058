// The only clock. Nothing but the time limit depends on it.
#pragma once

#ifndef MINTY_BARE_METAL
#include <chrono>
#endif

namespace minty::detail {

#ifdef MINTY_BARE_METAL
inline constexpr bool has_clock = false;

struct Stopwatch {
  static double seconds() { return 0; }
};
#else
inline constexpr bool has_clock = true;

class Stopwatch {
 public:
  double seconds() const { return std::chrono::duration<double>(Clock::now() - started_).count(); }

 private:
  using Clock = std::chrono::steady_clock;
  Clock::time_point started_ = Clock::now();
};
#endif

}  // namespace minty::detail
