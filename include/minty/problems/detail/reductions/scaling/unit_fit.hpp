// Finds the user's units: a factor for each column, one for each row, and one for the objective. The entries
// of A decide them. The other data may be huge, so they have only enough weight to settle what A leaves open:
// parts that share no row, and a drift along a chain of rows.
#pragma once

#include <minty/linear/detail/log_scaling.hpp>
#include <minty/linear/detail/products.hpp>
#include <minty/problems/detail/model/sample.hpp>
#include <minty/problems/detail/model/stacked_program.hpp>

namespace minty::detail {

/// The magnitudes of a program's data, or zero where they tell nothing of the units.
struct DataSizes {
  DataSizes(Index n, Index m) : bounds(n + m), costs(n), curvatures(n) {}

  Eigen::VectorXd bounds, costs;
  Eigen::VectorXd curvatures;  // The diagonal of P, or if that is not symmetric the largest of each row.
};

class UnitFit {
 public:
  enum class Kind {
    plain,  // It does not depend on the user's units, but a tiny entry pulls the harder the tinier it is.
    robust  // One round of reweighted least squares, in which what is tiny in the present scaling has no say.
  };

  UnitFit(const StackedProgram& program, const DataSizes& sizes, const Sharing& sharing, Kind kind)
      : program_(&program),
        sharing_(&sharing),
        is_robust_(kind == Kind::robust),
        fit_(program.n, program.m + 1, program.a.nonZeros() + 2 * program.n) {
    add_columns(sizes);
    if (sharing.is_first()) add_bounds(sizes.bounds);
  }

  Eigen::VectorXd factors() const {
    return fit_.factors(tuning::most_fit_passes, *sharing_, [&, n = program_->n](const auto& tie) {
      const auto tie_rows = [&](Index row, Index one, Index other, double share) {
        tie(n + row, n + one, n + other, share);
      };
      for_ties(program_->cones, tie_rows, true);
    });
  }

 private:
  void add_columns(const DataSizes& sizes) {
    const Index n = program_->n;
    const Index objective = n + program_->m;
    if (is_robust_) find_largest();
    const double cost = median_of(sizes.costs);
    const double curvature = median_of(sizes.curvatures);
    for (Index j = 0; j < n; ++j) {
      const double of_objective =
          is_robust_ ? std::max(sizes.costs[j] / cost, std::sqrt(sizes.curvatures[j] / curvature)) : 0;
      for (StackedProgram::Matrix::InnerIterator entry(program_->a, j); entry; ++entry) {
        const Index row = n + entry.row();
        const double share = is_robust_ ? entry.value() / leading_size(j, row, of_objective) : 1;
        fit_.add(entry.value(), share * share, j, 1, row);
      }
      if (sharing_->is_first()) {
        fit_.add(sizes.costs[j], weight_of(sizes.costs[j], cost), j, 1, objective);
        fit_.add(sizes.curvatures[j], weight_of(sizes.curvatures[j], curvature), j, 2, objective);
      }
      fit_.end_column(j);
    }
  }

  void find_largest() {
    const Index n = program_->n;
    largest_.setZero(n + program_->m);
    for_entries(program_->a, [&](Index i, Index j, double entry) {
      for (const Index index : {j, n + i}) largest_[index] = std::max(largest_[index], std::abs(entry));
    });
    sharing_->join(Join::largest, largest_);
  }

  /// An entry counts fully if it leads its row. So it does if it leads its column, and that column's share
  /// of the objective is as small.
  double leading_size(Index column, Index row, double of_objective) const {
    return std::min(std::max(largest_[column], of_objective * largest_[row]), largest_[row]);
  }

  double median_of(const Eigen::VectorXd& data) const {
    return is_robust_ ? Sample(data.size()).of(0, data.size(), data).median() : 0;
  }

  /// Cauchy's weight, on the logarithm.
  double weight_of(double datum, double median) const {
    const double distance = is_robust_ && datum > 0 ? std::log(datum / median) / tuning::outlier_distance : 0;
    return tuning::vector_weight / (1 + distance * distance);
  }

  /// A large bound that excludes zero is no outlier, since it forces the solution to its size. A constant
  /// that widens a cone, beside other terms, may be loose.
  void add_bounds(const Eigen::VectorXd& bounds) {
    const StackedProgram& program = *program_;
    Eigen::ArrayX<bool> widens = Eigen::ArrayX<bool>::Zero(bounds.size());
    for (const ConeBlock& cone : program.cones) {
      const Index first = program.n + cone.first;
      for_axis(cone, [&](Index k, double e) { widens[first + k] = e * program.upper[first + k] > 0; });
    }
    const double median = median_of(bounds);
    const auto robust_weight = [&](Index i) {
      if (widens[i])
        return largest_[i] > 0 ? tuning::vector_weight * weight_of(bounds[i], median) : tuning::vector_weight;
      const bool excludes_zero = program.lower[i] > 0 || program.upper[i] < 0;
      return excludes_zero && bounds[i] > median ? tuning::vector_weight : weight_of(bounds[i], median);
    };
    for (Index i = 0; i < bounds.size(); ++i)
      fit_.add(bounds[i], is_robust_ ? robust_weight(i) : tuning::vector_weight, i, i < program.n ? -1 : 1);
  }

  const StackedProgram* program_;
  const Sharing* sharing_;
  bool is_robust_;
  LogScaling fit_;
  Eigen::VectorXd largest_;  // The entry of each column, and then of each row.
};

}  // namespace minty::detail
