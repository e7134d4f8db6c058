// A sample that is classified with certainty adds no curvature to the logistic loss. If it holds the one huge
// entry of a column, then the other samples, which decide that weight, are far too small for any step. So the
// columns are measured again, with each row weighted by its curvature.
#pragma once

#include <minty/problems/detail/regression/design_matrix.hpp>

namespace minty::detail {

class ReweightedColumns {
  using V = Eigen::VectorXd;

 public:
  /// `curvature` is in (0, 1]. Gives nothing unless some length would change by the factor `least_change`.
  static std::optional<ReweightedColumns> of(const DesignMatrix& x, const V& l1, const V& l2,
                                             const V& curvature,
                                             const std::optional<ReweightedColumns>& before) {
    const V floor = before ? V((deepest_fall * before->weights_).cwiseMax(least_weight))
                           : V::Constant(x.rows(), deepest_fall);
    ReweightedColumns next(x, l1, l2, curvature.cwiseMax(floor));
    Eigen::ArrayXd change =
        next.features.lengths().cwiseQuotient(before ? before->features.lengths() : x.units());
    if (change.log().abs().maxCoeff() < std::log(least_change)) return std::nullopt;
    return next;
  }

  DesignMatrix features;
  V l1, l2;

  /// From the weights of x to those of `features`, and back.
  V enter(const V& w) const { return features.scaled(w.cwiseQuotient(units_)); }
  V leave(const V& w) const { return features.unscaled(w).cwiseProduct(units_); }

 private:
  /// A row may gain curvature again, so it is given up by stages, of this factor each.
  static constexpr double deepest_fall = 1e-8;
  /// Keeps the scaled entries, and their squares, far from overflow.
  static constexpr double least_weight = 1e-60;
  /// A smaller change does not pay for a new copy of the features.
  static constexpr double least_change = 30;

  ReweightedColumns(const DesignMatrix& x, const V& given_l1, const V& given_l2, V weights)
      : features(x.reweighted(weights)),
        l1(given_l1.cwiseQuotient(features.lengths()).cwiseMin(largest_penalty)),
        l2(given_l2.cwiseQuotient(features.lengths().cwiseAbs2()).cwiseMin(largest_penalty)),
        weights_(std::move(weights)),
        units_(x.units()) {}

  V weights_, units_;
};

}  // namespace minty::detail
