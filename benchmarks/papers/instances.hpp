// Random data, and the problems that several experiments share.
#pragma once

#include <minty/minty.hpp>
#include <random>

#include "experiment.hpp"

namespace minty::papers {

using Eigen::MatrixXd, Eigen::VectorXd;

/// The data of one trial, all from its seed.
class Random {
 public:
  explicit Random(const Trial& trial) : generator_(trial.seed), uniform_(trial.has("entries", "uniform")) {}

  MatrixXd normal(Index rows, Index cols) { return draw(rows, cols, std::normal_distribution<double>()); }
  VectorXd normal(Index size) { return normal(size, 1); }

  /// As the parameter `entries` says.
  MatrixXd matrix(Index rows, Index cols) {
    return uniform_ ? draw(rows, cols, std::uniform_real_distribution<double>()) : normal(rows, cols);
  }

  /// Standard normal, with the entries below `threshold` in size set to zero.
  VectorXd sparse(Index size, double threshold) {
    return normal(size).unaryExpr([=](double entry) { return std::abs(entry) < threshold ? 0 : entry; });
  }

 private:
  MatrixXd draw(Index rows, Index cols, auto distribution) {
    MatrixXd result(rows, cols);
    for (double& entry : result.reshaped()) entry = distribution(generator_);
    return result;
  }

  std::mt19937 generator_;
  bool uniform_;
};

/// The projection onto {x : Ax = b}, for an A of full row rank.
inline auto onto_solutions(const MatrixXd& a, const VectorXd& b) {
  const MatrixXd inverse = (a * a.transpose()).llt().solve(a).transpose();
  return make_resolvent(
      [=](const VectorXd& x, double /*step*/, VectorXd& out) { out = x - inverse * (a * x - b); });
}

/// ADMM on Kim's (63): five noisy measurements of a signal with three jumps, of about this height.
inline auto tv_least_squares(Random& random, double height) {
  const MatrixXd h = random.matrix(5, 100);
  const VectorXd levels = height * random.normal(4);
  const VectorXd truth = VectorXd::NullaryExpr(100, [&](Index i) { return levels[i / 25]; });
  MatrixXd differences = MatrixXd::Identity(99, 100);
  differences.diagonal(1).setConstant(-1);
  return admm(prox::LeastSquares{h, VectorXd(h * truth + 0.1 * random.normal(5))}, differences, prox::L1{3.0},
              0.05);
}

}  // namespace minty::papers
