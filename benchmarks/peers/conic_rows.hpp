// A program as b − Ax in a product of cones that are sorted by kind, which is how SCS and ECOS take it.
#pragma once

#include <minty/problems/cone_constraint.hpp>
#include <numbers>

#include "stacked_rows.hpp"

namespace minty::bench {

/// Equalities come first, and then each other finite bound. A rotated cone is turned into a second-order one.
class ConicRows {
 public:
  /// Where the last two entries of an exponential cone stand.
  enum class Exponential { as_given, swapped };

  StackedRows stacked;
  Index zeros = 0;
  Index nonnegatives = 0;
  std::vector<Index> second_order_sizes, semidefinite_orders;
  Index exponentials = 0;
  std::vector<double> powers;
  Eigen::SparseMatrix<double> a;
  Eigen::VectorXd b;

  ConicRows(const Model& model, const ConeConstraint& curved, Exponential order)
      : stacked(model), sides_(curved.b) {
    for (Index i = 0; i < linear(); ++i) {
      if (stacked.lower[i] == stacked.upper[i]) add_bound(i, 1, stacked.upper[i]);
    }
    add_cones(curved, ConeKind::zero, order);
    zeros = std::ssize(b_);
    for (Index i = 0; i < linear(); ++i) {
      if (stacked.lower[i] < stacked.upper[i])
        add_bound(i, 1, stacked.upper[i]), add_bound(i, -1, stacked.lower[i]);
    }
    add_cones(curved, ConeKind::nonnegative, order);
    nonnegatives = std::ssize(b_) - zeros;
    for (const ConeKind kind : {ConeKind::second_order, ConeKind::rotated, ConeKind::semidefinite,
                                ConeKind::exponential, ConeKind::power})
      add_cones(curved, kind, order);

    selection_.resize(std::ssize(b_), linear() + curved.b.size());
    selection_.setFromTriplets(picks_.begin(), picks_.end());
    a = selection_.leftCols(linear()) * stacked.matrix;
    if (curved.b.size() > 0)
      a += selection_.rightCols(curved.b.size()) * Eigen::SparseMatrix<double>(curved.A);
    b = Eigen::Map<const Eigen::VectorXd>(b_.data(), std::ssize(b_));
  }

  /// Gives the multipliers of the model's rows and then of the cones' rows, and those of the bounds.
  void split(const Eigen::VectorXd& dual, Eigen::VectorXd& row_dual, Eigen::VectorXd& bound_dual) const {
    const Eigen::VectorXd all = selection_.transpose() * dual;
    stacked.split(all.head(linear()), row_dual, bound_dual);
    row_dual.conservativeResize(stacked.rows + sides_.size());
    row_dual.tail(sides_.size()) = all.tail(sides_.size());
  }

 private:
  Index linear() const { return stacked.lower.size(); }

  void add_bound(Index row, double sign, double bound) {
    if (std::isinf(bound)) return;
    picks_.emplace_back(std::ssize(b_), row, sign);
    b_.push_back(sign * bound);
  }

  /// A weighted sum of the cones' rows.
  void add_row(std::initializer_list<std::pair<Index, double>> terms) {
    double side = 0;
    for (const auto& [row, weight] : terms) {
      picks_.emplace_back(std::ssize(b_), linear() + row, weight);
      side += weight * sides_[row];
    }
    b_.push_back(side);
  }

  void add_cones(const ConeConstraint& curved, ConeKind kind, Exponential order) {
    Index first = 0;
    for (const Cone& cone : curved.cones) {
      if (cone.kind == kind) add_cone(cone, first, order);
      first += cone.rows();
    }
  }

  void add_cone(const Cone& cone, Index first, Exponential order) {
    Index done = 0;
    if (cone.kind == ConeKind::rotated) {
      constexpr double weight = std::numbers::sqrt2 / 2;
      add_row({{first, weight}, {first + 1, weight}});
      add_row({{first, weight}, {first + 1, -weight}});
      done = 2;
    } else if (cone.kind == ConeKind::exponential && order == Exponential::swapped) {
      for (const Index i : {0, 2, 1}) add_row({{first + i, 1}});
      done = 3;
    }
    for (Index i = done; i < cone.rows(); ++i) add_row({{first + i, 1}});
    if (cone.kind == ConeKind::second_order || cone.kind == ConeKind::rotated)
      second_order_sizes.push_back(cone.size);
    if (cone.kind == ConeKind::semidefinite) semidefinite_orders.push_back(cone.size);
    if (cone.kind == ConeKind::exponential) ++exponentials;
    if (cone.kind == ConeKind::power) powers.push_back(cone.alpha);
  }

  Eigen::VectorXd sides_;
  std::vector<Eigen::Triplet<double, Index>> picks_;
  std::vector<double> b_;
  Eigen::SparseMatrix<double> selection_;
};

}  // namespace minty::bench
