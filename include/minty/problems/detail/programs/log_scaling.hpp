// A first scaling that undoes the user's units. After Curtis and Reid, it brings the logarithms of the
// entries as near to zero as it can, in least squares. A change of units only shifts that fit, so the scaled
// data do not depend on it.
#pragma once

#include <minty/core/detail/sharing.hpp>
#include <vector>

namespace minty::detail {

/// Finds factors f that bring each |value|·f[first]^power·f[second] near to 1.
class LogScaling {
 public:
  /// For `size` factors, and about `values` values.
  LogScaling(Index size, Index values)
      : diagonal_(Eigen::ArrayXd::Zero(size)), residual_(Eigen::ArrayXd::Zero(size)) {
    seconds_.reserve(static_cast<std::size_t>(values));
  }

  /// A value of zero or infinity says nothing about units, and is left out.
  void add(double value, double weight, Index first, int power, Index second) {
    constexpr double least_weight = 1e-30;
    const auto stored = static_cast<float>(weight);
    if (weight < least_weight || !add(value, stored, first, power)) return;
    diagonal_[second] += stored;
    residual_[second] -= stored * logarithm_;
    if (runs_.empty() || runs_.back().first != first) runs_.push_back({static_cast<int>(first), 0});
    ++runs_.back().length;
    seconds_.push_back({static_cast<int>(second), stored * static_cast<float>(power)});
  }

  /// The same with no second factor. Returns whether the value counts.
  bool add(double value, double weight, Index first, int power) {
    if (value == 0 || !is_finite(value)) return false;
    if (std::exchange(magnitude_, std::abs(value)) != std::abs(value)) logarithm_ = std::log(magnitude_);
    diagonal_[first] += weight * power * power;
    residual_[first] -= weight * power * logarithm_;
    return true;
  }

  /// By conjugate gradients on the normal equations, with their diagonal as the preconditioner.
  /// `for_ties(tie)` calls `tie(i, one, other, share)` for each f[i] that must be
  /// f[one]^share·f[other]^(1 − share).
  Eigen::VectorXd factors(int most_passes, const Sharing& sharing, const auto& for_ties) const {
    const auto gather = [&](Eigen::ArrayXd& v) {
      for_ties([&](Index i, Index one, Index other, double share) {
        if (v[i] == 0) return;
        v[one] += share * v[i];
        v[other] += (1 - share) * std::exchange(v[i], 0);
      });
    };
    const auto spread = [&](Eigen::ArrayXd& v) {
      for_ties([&](Index i, Index one, Index other, double share) {
        v[i] = share * v[one] + (1 - share) * v[other];
      });
    };
    Eigen::ArrayXd inverse = diagonal_;
    Eigen::ArrayXd residual = residual_;
    gather(inverse);
    gather(residual);
    sharing.join(Join::sum, inverse, residual);
    inverse = (inverse > 0).select(inverse.inverse(), 0);
    Eigen::ArrayXd direction = inverse * residual;
    Eigen::ArrayXd logarithms = Eigen::ArrayXd::Zero(residual.size());
    Eigen::ArrayXd image(residual.size());
    double square = (inverse * residual.square()).sum();
    for (int pass = 0; pass < most_passes && (inverse * residual.abs() > accuracy).any(); ++pass) {
      spread(direction);
      multiply(direction, image);
      gather(image);
      sharing.join(Join::sum, image);
      const double length = square / (direction * image).sum();
      logarithms += length * direction;
      residual -= length * image;
      const double before = std::exchange(square, (inverse * residual.square()).sum());
      direction = inverse * residual + square / before * direction;
    }
    spread(logarithms = logarithms.max(-widest).min(widest));
    return logarithms.exp();
  }

 private:
  /// Of the logarithms' residuals. It is small enough to see the terms that have a light weight.
  static constexpr double accuracy = 2e-3;
  /// Factors within 1e±65 leave room for products and their squares.
  static constexpr double widest = 150;

  /// Values in a row that share their first factor.
  struct Run {
    int first;
    int length;
  };

  struct Second {
    int index;
    float weight;
  };

  void multiply(const Eigen::ArrayXd& vector, Eigen::ArrayXd& image) const {
    image = diagonal_ * vector;
    const Second* second = seconds_.data();
    for (const auto [first, length] : runs_) {
      const double own = vector[first];
      double sum = 0;
      for (const Second* end = second + length; second < end; ++second) {
        const auto weight = static_cast<double>(second->weight);
        sum += weight * vector[second->index];
        image[second->index] += weight * own;
      }
      image[first] += sum;
    }
  }

  Eigen::ArrayXd diagonal_, residual_;
  std::vector<Run> runs_;
  std::vector<Second> seconds_;
  double magnitude_ = 1;  // Of the latest value,
  double logarithm_ = 0;  // and its logarithm.
};

}  // namespace minty::detail
