// The only clock. Nothing but the time limit depends on it.
#pragma once

#include <chrono>

namespace minty::detail {

class Stopwatch {
 public:
  double seconds() const { return std::chrono::duration<double>(Clock::now() - started_).count(); }

 private:
  using Clock = std::chrono::steady_clock;
  Clock::time_point started_ = Clock::now();
};

}  // namespace minty::detail
