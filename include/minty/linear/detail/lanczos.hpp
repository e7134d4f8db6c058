// The least eigenvalue of a symmetric map, to about two digits, by the method of Lanczos.
#pragma once

#include <algorithm>
#include <cmath>
#include <minty/core/types.hpp>

namespace minty::detail {

class Lanczos {
 public:
  explicit Lanczos(Index size) : basis_(size, std::min(size, longest)), vector_(size) {}

  /// `apply(v)` overwrites v with its image. The error is a share of the eigenvalue, or of `floor` if that is
  /// larger. It is an estimate: an eigenvalue may be missed.
  double least(const auto& apply, double share, double floor) {
    constexpr Index fewest = 4;
    constexpr double golden = 0.6180339887498949;
    for (Index i = 0; i < vector_.size(); ++i) {
      const double spread = golden * static_cast<double>((i + 1) * (i + 1));
      vector_[i] = spread - std::floor(spread) - 0.4;
    }
    double length = vector_.norm();
    for (count_ = 1;; ++count_) {
      basis_.col(count_ - 1) = vector_ *= 1 / length;
      apply(vector_);
      diagonal_[count_ - 1] = basis_.col(count_ - 1).dot(vector_);
      for (Index k = count_ - 1; k >= 0; --k) vector_ -= basis_.col(k).dot(vector_) * basis_.col(k);
      length = beside_[count_ - 1] = vector_.norm();
      const bool is_last = count_ == basis_.cols() || !(length > 1e-6 * floor);
      if (count_ < fewest && !is_last) continue;
      const double value = least_of_tridiagonal(floor);
      const double error = length * last_entry(value);
      if (is_last || error <= share * std::max(-value, floor) || value - 2 * error > -floor / 2)
        return value - error * std::min(error / std::max(-value, floor) / share, 1.0) / 2;
    }
  }

 private:
  static constexpr Index longest = 40;

  /// By bisection on the signs of the pivots. It is no more than the eigenvalue.
  double least_of_tridiagonal(double floor) const {
    const double radius = beside_.head(count_).maxCoeff();
    double high = diagonal_.head(count_).minCoeff();
    double low = high - 2 * radius;
    while (high - low > 1e-5 * std::max({-low, high, floor})) {
      const double middle = (low + high) / 2;
      double pivot = diagonal_[0] - middle;
      for (Index k = 1; k < count_ && pivot > 0; ++k)
        pivot = diagonal_[k] - middle - beside_[k - 1] * beside_[k - 1] / pivot;
      (pivot > 0 ? low : high) = middle;
    }
    return low;
  }

  /// Of the unit eigenvector. Its entries grow from the last to the first, so that recurrence is stable.
  double last_entry(double value) const {
    double next = 0;
    double entry = 1;
    double squares = 1;
    for (Index k = count_ - 1; k > 0; --k) {
      next = std::exchange(entry, ((value - diagonal_[k]) * entry - beside_[k] * next) / beside_[k - 1]);
      squares += entry * entry;
    }
    return 1 / std::sqrt(squares);
  }

  Eigen::MatrixXd basis_;
  Eigen::VectorXd vector_;
  Eigen::VectorXd diagonal_{longest}, beside_{longest};  // Of the tridiagonal matrix.
  Index count_ = 0;
};

}  // namespace minty::detail
