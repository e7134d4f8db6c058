// The order in which a barrier step eliminates its unknowns. Taking the variables first leaves the normal
// equations, which are definite and so keep their digits when the weights spread. Minimum degree on the whole
// system may fill in far less.
#pragma once

#include <minty/linear/detail/kkt_system.hpp>
#include <minty/problems/detail/programs/stacked_program.hpp>

namespace minty::detail {

/// A column that is far longer than the others would make the normal equations dense. It stays an unknown of
/// theirs, as does one that P ties to another.
class NormalEquations {
  using Matrix = StackedProgram::Matrix;

 public:
  explicit NormalEquations(const StackedProgram& program) : program_(&program), places_(program.n) {
    const double mean =
        static_cast<double>(program.a.nonZeros()) / static_cast<double>(std::max<Index>(program.n, 1));
    const double longest = never_dense + dense_multiple * mean;
    for (int j = 0; j < program.n; ++j) {
      const auto length = static_cast<double>(program.a.col(j).nonZeros());
      const bool goes_first =
          length <= longest && program.p.col(j).nonZeros() <= (program.p.coeff(j, j) != 0);
      places_[j] = goes_first ? first : static_cast<int>(kept_.size());
      if (goes_first) work_ += length * length;
      if (!goes_first) kept_.push_back(j);
    }
  }

  /// Of finding their pattern.
  double work() const { return work_; }

  Eigen::VectorXi order() const {
    Eigen::VectorXi order(program_->n + program_->m);
    Index count = 0;
    for (int j = 0; j < program_->n; ++j) {
      if (places_[j] == first) order[count++] = j;
    }
    for (const int k : minimum_degree_order(pattern()))
      order[count++] = k < kept() ? kept_.data()[k] : static_cast<int>(program_->n) + k - kept();
    return order;
  }

 private:
  static constexpr int first = -1;
  static constexpr double never_dense = 30;
  static constexpr double dense_multiple = 5;  // Of the mean length.

  int kept() const { return static_cast<int>(kept_.size()); }

  /// The upper triangle: the variables that stay, and then the rows. Its columns are not sorted.
  Eigen::SparseMatrix<float> pattern() const {
    const Matrix& a = program_->a;
    const Lists<int> columns_in(program_->m, [&](const auto& add) {
      for (int j = 0; j < a.cols(); ++j) {
        for (Matrix::InnerIterator entry(a, j); entry; ++entry) add(entry.row(), j);
      }
    });
    const Index size = kept() + program_->m;
    Eigen::SparseMatrix<float> upper(size, size);
    upper.reserve(size + a.nonZeros());
    Eigen::VectorXi latest = Eigen::VectorXi::Constant(size, -1);
    for (int k = 0; k < size; ++k) {
      const auto add = [&](int other) {
        if (other <= k && std::exchange(latest[other], k) != k)
          upper.insertBackByOuterInnerUnordered(k, other) = 1;
      };
      upper.startVec(k);
      add(k);
      if (k < kept()) {
        for (Matrix::InnerIterator entry(program_->p, kept_.data()[k]); entry; ++entry)
          add(places_[entry.row()]);
        continue;
      }
      for (const int j : columns_in[k - kept()]) {
        if (places_[j] != first) add(places_[j]);
        for (Matrix::InnerIterator entry(a, j); places_[j] == first && entry && kept() + entry.row() < k;
             ++entry)
          add(kept() + entry.index());
      }
    }
    upper.finalize();
    return upper;
  }

  const StackedProgram* program_;
  Eigen::VectorXi places_;  // Of each variable among those that stay.
  std::vector<int> kept_;
  double work_ = 0;
};

inline KktSystem<double> barrier_system(const StackedProgram& program) {
  // In passes over the data.
  constexpr double dear_pattern = 200;      // The normal equations are not even formed.
  constexpr double dear_factor = 60;        // A second search for an order pays,
  constexpr double very_dear_factor = 500;  // even in a wide program, where it seldom wins.
  constexpr double clear_gain = 0.6;

  const NormalEquations normal(program);
  if (program.m > 3 * program.n || normal.work() > dear_pattern * program.pass_work())
    return {program.p, program.a};
  KktSystem<double> system(program.p, program.a, normal.order());
  const double work = system.factor().factor_work();
  const bool is_wide = program.n > 2 * program.m;
  if (normal.work() == 0 || work < (is_wide ? very_dear_factor : dear_factor) * program.pass_work())
    return system;
  KktSystem<double> whole(program.p, program.a);
  return std::move(whole.factor().factor_work() < clear_gain * work ? whole : system);
}

}  // namespace minty::detail
