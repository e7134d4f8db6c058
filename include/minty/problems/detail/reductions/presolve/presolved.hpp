// Presolve (Andersen and Andersen, 1995): a smaller program with the same solutions.
#pragma once

#include <minty/problems/detail/reductions/presolve/column_reductions.hpp>
#include <minty/problems/detail/reductions/presolve/parallel_reductions.hpp>
#include <minty/problems/detail/reductions/presolve/row_reductions.hpp>
#include <minty/problems/detail/reductions/reduction.hpp>

namespace minty::detail {

/// Reduces until nothing changes, or until that has cost as much as some dozen passes over the data.
inline ReducingProgram reduced(const StackedProgram& whole, InterruptCheck interrupt = {}) {
  ReducingProgram program(whole, interrupt);
  double work_left = tuning::most_presolve_passes * whole.pass_work();
  const auto settle = [&] {
    const double before = work_left;
    for (double work = 1; work > 0 && work_left > 0; work_left -= work)
      work = program.take_turn(
          [&](int index) { (index < program.n ? reduce_column : reduce_row)(program, index); });
    return work_left < before;
  };
  for (int search = 0; settle() && search < tuning::parallel_searches; ++search)
    ParallelSearch(program).reduce();
  return program;
}

/// A quick guess at the share of the rows and columns that reductions can reach. Most need a variable with no
/// curvature.
inline double reducible_share(const StackedProgram& program) {
  Eigen::VectorXi lengths = Eigen::VectorXi::Zero(program.m);
  Index count = 0;
  for (Index j = 0; j < program.n; ++j) {
    if (program.p.col(j).nonZeros() == 0 || program.lower[j] == program.upper[j]) ++count;
    for_column(program.a, j, [&](int i, double /*value*/) { ++lengths[i]; });
  }
  count += (lengths.array() <= 1).count();
  return static_cast<double>(count) / static_cast<double>(program.n + program.m + 1);
}

class Presolved : public Reduction {
 public:
  Presolved(const StackedProgram& whole, ReducingProgram rest)
      : Reduction(whole),
        postsolve_(std::move(rest.postsolve)),
        conflict_(std::move(rest.conflict)),
        whole_cones_(whole.cones) {
    for (int index = 0; index < rest.size; ++index) {
      if (rest.is_removed(index)) continue;
      kept_.push_back(index);
      ++(index < rest.n ? program_.n : program_.m);
    }
    program_.cost = rest.cost(columns());
    program_.lower = rest.lower(indices());
    program_.upper = rest.upper(indices());
    program_.least_bound = whole.least_bound;
    program_.is_gradient = whole.is_gradient;
    program_.cones = whole_cones_;
    auto place = kept_.begin();
    for (ConeBlock& cone : program_.cones) {
      place = std::find(place, kept_.end(), whole.n + cone.first);
      cone.first = place - kept_.begin() - program_.n;
    }
    Eigen::VectorXi places(rest.size);
    for (int k = 0; k < indices().size(); ++k) places[indices()[k]] = k;
    assign_sparse(program_.a, program_.m, program_.n, [&](const auto& put) {
      for (int i = 0; i < program_.m; ++i)
        rest.a.for_terms(indices()[program_.n + i],
                         [&](int column, double value) { put(i, places[column], value); });
    });
    program_.p = submatrix(whole.p, columns(), columns());
  }

  ScaledPoint restricted(const ScaledPoint& whole) const override {
    return {whole.x(columns()), whole.dual(indices()), program_.origin().slack};
  }

  const ScaledPoint& postsolve(const ScaledPoint& point) override {
    point_.dual.setZero();
    point_.x(columns()) = point.x;
    point_.dual(indices()) = point.dual;
    for (std::size_t k = 0; k < whole_cones_.size(); ++k)
      whole_cones_[k].of(point_.slack) = program_.cones[k].of(point.slack);
    postsolve_.undo(point_);
    return point_;
  }

  /// If a conflict ended the reductions: a point so far out along its certificate that the costs vanish.
  std::optional<ScaledPoint> point_along_certificate() const {
    constexpr double far_out = 1e100;
    if (conflict_.empty()) return std::nullopt;
    ScaledPoint point{Eigen::VectorXd::Zero(point_.x.size()), Eigen::VectorXd::Zero(point_.dual.size()),
                      Eigen::VectorXd::Zero(point_.slack.size())};
    for (const auto [index, multiplier] : conflict_) point.dual[index] = far_out * multiplier;
    postsolve_.undo(point);
    return point;
  }

 private:
  Eigen::VectorXi::ConstMapType columns() const { return {kept_.data(), program_.n}; }
  Eigen::VectorXi::ConstMapType indices() const { return {kept_.data(), program_.n + program_.m}; }

  std::vector<int> kept_;  // The index of each row and column in the whole program.
  Postsolve postsolve_;
  std::vector<Nonzero> conflict_;
  ConeBlocks whole_cones_;
};

}  // namespace minty::detail
