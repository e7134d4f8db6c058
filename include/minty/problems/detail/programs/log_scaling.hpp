// A first scaling that undoes the user's units. After Curtis and Reid, it brings the logarithms of the
// entries as near to zero as it can, in least squares. A change of units only shifts that fit, so the scaled
// data do not depend on it.
#pragma once

#include <minty/core/types.hpp>
#include <vector>

namespace minty::detail {

/// Finds factors f that bring each |value|·f[first]^power·f[second] near to 1.
class LogScaling {
 public:
  explicit LogScaling(Index size)
      : diagonal_(Eigen::ArrayXd::Zero(size)), residual_(Eigen::ArrayXd::Zero(size)) {}

  /// A value of zero or infinity says nothing about units, and is left out.
  void add(double value, double weight, Index first, int power, Index second) {
    if (!add(value, weight, first, power)) return;
    diagonal_[second] += weight;
    residual_[second] -= weight * logarithm_;
    links_.push_back({static_cast<int>(first), static_cast<int>(second), weight * power});
  }

  /// The same with no second factor. Returns whether the value counts.
  bool add(double value, double weight, Index first, int power) {
    if (value == 0 || !is_finite(value)) return false;
    logarithm_ = std::log(std::abs(value));
    diagonal_[first] += weight * power * power;
    residual_[first] -= weight * power * logarithm_;
    return true;
  }

  /// By conjugate gradients on the normal equations, with their diagonal as the preconditioner.
  Eigen::VectorXd factors() const {
    const Eigen::ArrayXd inverse = (diagonal_ > 0).select(diagonal_.inverse(), 0);
    Eigen::ArrayXd residual = residual_;
    Eigen::ArrayXd direction = inverse * residual;
    Eigen::ArrayXd logarithms = Eigen::ArrayXd::Zero(residual.size());
    Eigen::ArrayXd image(residual.size());
    double square = (inverse * residual.square()).sum();
    for (int pass = 0; pass < most_passes && (inverse * residual.abs() > accuracy).any(); ++pass) {
      multiply(direction, image);
      const double length = square / (direction * image).sum();
      logarithms += length * direction;
      residual -= length * image;
      const double before = std::exchange(square, (inverse * residual.square()).sum());
      direction = inverse * residual + square / before * direction;
    }
    return logarithms.max(-widest).min(widest).exp();
  }

 private:
  /// A pass costs about as much as an iteration of a solver, and what is left after these is smooth.
  static constexpr int most_passes = 60;
  /// Of the logarithms' residuals. It is small enough to see the terms that have a light weight.
  static constexpr double accuracy = 2e-3;
  /// Factors within 1e±65 leave room for products and their squares.
  static constexpr double widest = 150;

  struct Link {
    int first;
    int second;
    double weight;
  };

  void multiply(const Eigen::ArrayXd& vector, Eigen::ArrayXd& image) const {
    image = diagonal_ * vector;
    for (const Link& link : links_) {
      image[link.first] += link.weight * vector[link.second];
      image[link.second] += link.weight * vector[link.first];
    }
  }

  Eigen::ArrayXd diagonal_, residual_;
  std::vector<Link> links_;
  double logarithm_ = 0;  // Of the latest value.
};

}  // namespace minty::detail
