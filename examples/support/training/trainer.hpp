// A regression's solver behind one signature, so that what calls it many times compiles it only once.
#pragma once

#include <minty/problems/regression_result.hpp>

#include "support/formats/dataset.hpp"

namespace minty::examples {

using Path = std::vector<PathPoint>;

/// The values of l1 to fit, given the least that zeroes every weight.
using Lambdas = std::function<std::vector<double>(double largest)>;

/// Each fit starts from the one before. The path ends early at one that does not converge.
using PathSolver = std::function<Path(const Features&, const Eigen::VectorXd& targets, const RegressionTerms&,
                                      const Lambdas&)>;

/// Sums a vector in place, over the processes that share the samples.
using AddUp = std::function<void(Eigen::VectorXd&)>;

struct Trainer {
  PathSolver solve;
  AddUp add_up = [](Eigen::VectorXd& /*alone*/) {};
  Share share = {};
};

/// 50 values, evenly spaced on a log scale, or just `least` if it is not below `largest`.
inline std::vector<double> falling_lambdas(double largest, double least) {
  constexpr int steps = 49;
  std::vector<double> lambdas;
  for (int left = largest > least ? steps : 0; left > 0; --left)
    lambdas.push_back(least * std::pow(largest / least, static_cast<double>(left) / steps));
  lambdas.push_back(least);
  return lambdas;
}

}  // namespace minty::examples
