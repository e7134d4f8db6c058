// Times two things in turn inside one benchmark, so that both see the same machine.
#pragma once

#include <benchmark/benchmark.h>

#include <algorithm>
#include <chrono>
#include <string>
#include <vector>

namespace minty::bench {

double seconds_of(const auto& work) {
  const auto start = std::chrono::steady_clock::now();
  work();
  return std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count();
}

inline double median(std::vector<double> values) {
  std::sort(values.begin(), values.end());
  return values[values.size() / 2];
}

/// `first` and `second` each return the seconds that they measured. Reports the median of each, and the
/// median of first/second as "ratio". Returns the median of `first`.
double side_by_side(benchmark::State& state, const std::string& first_name, const auto& first,
                    const std::string& second_name, const auto& second) {
  std::vector<double> firsts;
  std::vector<double> seconds;
  std::vector<double> ratios;
  while (state.KeepRunning()) {
    firsts.push_back(first());
    seconds.push_back(second());
    ratios.push_back(firsts.back() / seconds.back());
  }
  state.counters[first_name] = median(firsts);
  state.counters[second_name] = median(seconds);
  state.counters["ratio"] = median(ratios);
  return median(firsts);
}

}  // namespace minty::bench
