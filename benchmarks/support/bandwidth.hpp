// The memory bandwidth that a plain loop reaches.
#pragma once

#include <Eigen/Core>

#include "side_by_side.hpp"

namespace minty::bench {

/// Bytes a second of y ← y + a·x on vectors far larger than the cache: two reads and a write.
inline double memory_bandwidth(int threads) {
  constexpr Eigen::Index size = 48'000'000;
  const Eigen::VectorXd x = Eigen::VectorXd::Ones(size);
  Eigen::VectorXd y = x;
  double best = std::numeric_limits<double>::infinity();
  for (int repeat = 0; repeat < 5; ++repeat) {
    best = std::min(best, seconds_of([&] {
#pragma omp parallel for simd num_threads(threads)
                      for (Eigen::Index i = 0; i < size; ++i) y[i] += 0.5 * x[i];
                      benchmark::DoNotOptimize(y.data());
                    }));
  }
  return 3 * 8 * size / best;
}

}  // namespace minty::bench
