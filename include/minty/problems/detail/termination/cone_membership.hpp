// Holds slacks, multipliers and rays to their cones. It works in units, where the entries of a cone are alike
// and rounding means the same for all of them.
#pragma once

#include <algorithm>
#include <minty/problems/detail/model/cone_blocks.hpp>
#include <span>

namespace minty::detail {

class ConeMembership {
  using View = Eigen::Ref<const Eigen::VectorXd>;

 public:
  /// For a linear or a quadratic program.
  ConeMembership() = default;

  /// The blocks are borrowed.
  ConeMembership(const ConeBlocks& blocks, ConeGeometry geometry)
      : blocks_(blocks), geometry_(geometry), work_(blocks.empty() ? 0 : blocks.back().end()) {}

  bool is_for_cone_program() const { return geometry_.contains != nullptr; }
  std::span<const ConeBlock> blocks() const { return blocks_; }

  /// Moves sign·v into the cones, or their duals. Returns whether it was outside by more than rounding.
  bool admit(Eigen::VectorXd& v, double sign, const View& units, ConeSide side) {
    // A projection keeps the rounding of what went in, which may be all that is left of it.
    constexpr int most_projections = 2;
    bool has_moved = false;
    for (const ConeBlock& cone : blocks_) {
      for (int count = 0; count <= most_projections; ++count) {
        if (holds(cone, side, rounding(cone, load(cone, side, v, sign, units)))) break;
        if (count < most_projections) {
          geometry_.project(cone, side, &work_[cone.first]);
        } else {
          cone.of(work_).setZero();
        }
        store(cone, side, v, sign, units);
        has_moved = true;
      }
    }
    return has_moved;
  }

  /// Moves a certificate into the dual cones, and inwards by its rounding where `holds_certificate` needs
  /// that.
  void admit_certificate(Eigen::VectorXd& y, const View& units, double share) {
    admit(y, 1, units, ConeSide::dual);
    for (const ConeBlock& cone : blocks_) {
      if (holds_certificate(cone, y, units, share)) continue;
      const double shift = 2 * rounding(cone, load(cone, ConeSide::dual, y, 1, units));
      for_axis(cone, [&](Index k, double e) { work_[cone.first + k] += shift * e; });
      store(cone, ConeSide::dual, y, 1, units);
    }
  }

  /// Whether y is in the dual cones but for a `share` of each entry. Rounding beside the largest is no
  /// excuse: a weight that is that small may still be needed.
  bool holds_certificate(const Eigen::VectorXd& y, const View& units, double share) {
    return std::ranges::all_of(
        blocks_, [&](const ConeBlock& cone) { return holds_certificate(cone, y, units, share); });
  }

  /// Takes the rows of the cones out of the image Ad of a ray, and keeps them for `lets_ray_pass`.
  void take_image(Eigen::VectorXd& image, const View& units) {
    for (const ConeBlock& cone : blocks_) {
      load(cone, ConeSide::primal, image, -1, units);
      cone.of(image).setZero();
    }
  }

  /// Whether −Ad is in each cone, after a shift along its axis of at most `share` of its largest terms.
  /// Beyond `free_share`, all the shifts together may weigh `allowance` against multipliers of the sizes
  /// `force(row)`. It must also get there if each entry changes by `share` of its own terms.
  bool lets_ray_pass(const Eigen::VectorXd& terms, const View& units, double share, double free_share,
                     double allowance, const std::invocable<Index> auto& force) {
    double weight = 0;
    for (const ConeBlock& cone : blocks_) {
      for_axis(cone, [&](Index k, double e) {
        weight += std::abs(e) * units[cone.first + k] * force(cone.first + k);
      });
    }
    return std::ranges::all_of(blocks_, [&](const ConeBlock& cone) {
      double size = 0;
      for (Index i = cone.first; i < cone.end(); ++i) size = std::max(size, terms[i] / units[i]);
      return holds(cone, ConeSide::primal, std::clamp(allowance / weight, free_share * size, share * size)) &&
             holds_entrywise(cone, ConeSide::primal, [&](Index i) { return share * terms[i] / units[i]; });
    });
  }

 private:
  static double rounding(const ConeBlock& cone, double largest) {
    return 4 * epsilon<double> * (static_cast<double>(cone.size) + std::abs(cone.shear)) * largest;
  }

  bool holds(const ConeBlock& cone, ConeSide side, double margin) const {
    return geometry_.contains(cone, side, work_.data() + cone.first, margin);
  }

  bool holds_certificate(const ConeBlock& cone, const Eigen::VectorXd& y, const View& units, double share) {
    load(cone, ConeSide::dual, y, 1, units);
    return holds_entrywise(cone, ConeSide::dual, [&](Index i) { return share * std::abs(work_[i]); });
  }

  /// Whether the loaded entries are in the cone, once each has moved inwards by at most its `leeway(row)`.
  bool holds_entrywise(const ConeBlock& cone, ConeSide side, const std::invocable<Index> auto& leeway) {
    // It only lets a matrix have rows of zeros.
    constexpr double least_margin = 1e-290;
    for (Index i = cone.first; i < cone.end(); ++i) {
      if (std::abs(work_[i]) <= leeway(i)) work_[i] = 0;
    }
    for_axis(cone, [&](Index k, double e) { work_[cone.first + k] += e > 0 ? leeway(cone.first + k) : 0; });
    return holds(cone, side, least_margin);
  }

  /// Returns the largest magnitude.
  double load(const ConeBlock& cone, ConeSide side, const Eigen::VectorXd& v, double sign,
              const View& units) {
    for (Index i = cone.first; i < cone.end(); ++i) work_[i] = sign * v[i] / units[i];
    cone.apply_shear(side, &work_[cone.first]);
    return cone.of(work_).lpNorm<Eigen::Infinity>();
  }

  void store(const ConeBlock& cone, ConeSide side, Eigen::VectorXd& v, double sign, const View& units) {
    cone.apply_shear(side, &work_[cone.first], -1);
    for (Index i = cone.first; i < cone.end(); ++i) v[i] = sign * work_[i] * units[i];
  }

  std::span<const ConeBlock> blocks_;
  ConeGeometry geometry_;
  Eigen::VectorXd work_;
};

}  // namespace minty::detail
