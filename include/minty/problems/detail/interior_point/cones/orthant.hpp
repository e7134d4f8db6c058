// All that an interior-point iteration knows of the nonnegative orthant, in which the slacks s of the bounds
// and their multipliers z lie. The central path is s∘z = μ.
#pragma once

#include <minty/problems/detail/pipeline/tuning.hpp>

namespace minty::detail {

/// A pair (s, z), or a direction of one. Its size can change within a capacity, with no allocation.
class ConePair {
 public:
  explicit ConePair(Index capacity) : s_(capacity), z_(capacity) {}

  void resize(Index size) { size_ = size; }
  Index size() const { return size_; }
  auto s() { return s_.head(size_); }
  auto z() { return z_.head(size_); }
  auto s() const { return s_.head(size_); }
  auto z() const { return z_.head(size_); }

 private:
  Eigen::ArrayXd s_, z_;
  Index size_ = 0;
};

struct StepLengths {
  double primal = 1;
  double dual = 1;
};

/// Newton's equation z∘ds + s∘dz = t is kept as ds + (s/z)∘dz = t/z, whose right-hand side is the `target`.
class Orthant {
 public:
  explicit Orthant(Index capacity) : point(capacity), inverse_(capacity), target_(capacity) {}

  /// s·z, after a direction.
  double products(const ConePair& direction, StepLengths step) const {
    return ((point.s() + step.primal * direction.s()) * (point.z() + step.dual * direction.z())).sum();
  }
  double products() const { return (point.s() * point.z()).sum(); }

  /// After each change of the point.
  void linearise() {
    inverse_.resize(point.size());
    inverse_.s() = point.s().inverse();
    inverse_.z() = point.z().inverse();
  }

  auto scaling() const { return point.s() * inverse_.z(); }
  auto target() const { return target_.head(point.size()); }

  void drop_target() { target_.head(point.size()).setZero(); }
  void target_zero() { target_.head(point.size()) = -point.s(); }

  /// At s∘z = μ, less the second-order term of a direction that aimed at zero.
  void target_path(double mu, const ConePair& direction) {
    target_.head(point.size()) = (mu - direction.s() * direction.z()) * inverse_.z() - point.s();
  }

  /// Gondzio's correction: it also mends the products that a longer step would leave far from μ.
  void target_outliers(double mu, const ConePair& direction, StepLengths step) {
    const auto products = (point.s() + step.primal * direction.s()) * (point.z() + step.dual * direction.z());
    target_.head(point.size()) +=
        (products.max(mu / tuning::central_spread).min(mu * tuning::central_spread) - products)
            .max(-mu * tuning::central_spread) *
        inverse_.z();
  }

  /// The steps at which a direction leaves the cone.
  StepLengths largest_step(const ConePair& direction) const {
    if (point.size() == 0) return {infinity, infinity};
    const auto to_zero = [](double rate) { return rate < 0 ? -1 / rate : infinity; };
    return {to_zero((direction.s() * inverse_.s()).minCoeff()),
            to_zero((direction.z() * inverse_.z()).minCoeff())};
  }

  /// Whether the slack falls faster than its multiplier, by this share of them.
  bool tends_to_boundary(Index k, const ConePair& direction, double margin) const {
    return (direction.s()[k] + margin * point.s()[k]) * point.z()[k] < direction.z()[k] * point.s()[k];
  }

  /// Mehrotra's start: estimates are shifted into the cone, and then until their products are alike. A slack
  /// beyond `loose` has no say in that, and gets the multiplier that centres it. Returns the μ there.
  double enter(double loose, double least_slack, double least_multiplier) {
    if (point.size() == 0) return 0;
    auto s = point.s();
    auto z = point.z();
    const auto counts = (target_.head(point.size()) = (s < loose).cast<double>());
    s += std::max(-1.5 * s.minCoeff(), 0.0) + least_slack;
    z += std::max(-1.5 * (counts * z).minCoeff(), 0.0) + least_multiplier;
    const double products = (counts * s * z).sum();
    const double slacks = (counts * s).sum();
    if (products > 0) {
      s += products / (2 * (counts * z).sum());
      z += products / (2 * slacks);
    }
    const double centre =
        products > 0 ? (counts * s * z).sum() / counts.sum() : least_slack * least_multiplier;
    z = (counts > 0).select(z, centre / s);
    return centre;
  }

  ConePair point;

 private:
  ConePair inverse_;
  Eigen::ArrayXd target_;
};

}  // namespace minty::detail
