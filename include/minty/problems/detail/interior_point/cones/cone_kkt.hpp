// The quasi-definite system [P + M + diag(d), Aᵀ; A, −H − diag(1/e)] of an interior-point iteration with
// cones. The rows of the semidefinite ones are left out, and give M. A large cone's H = d·I + uuᵀ − vvᵀ has
// two unknowns more, in place of its dense block. The P of an inequality need not be symmetric, and is read
// anew for each factorisation.
#pragma once

#include <minty/linear/detail/sparse_ldlt.hpp>
#include <minty/problems/detail/interior_point/cones/concepts.hpp>
#include <minty/problems/detail/interior_point/cones/matrix_terms.hpp>
#include <minty/problems/detail/interior_point/saddle_order.hpp>

namespace minty::detail {

class ConeKkt {
  using Matrix = StackedProgram::Matrix;
  using V = Eigen::VectorXd;

 public:
  ConeKkt(const StackedProgram& program, const std::vector<MatrixTerms>& blocks, const FactorLimits& limits)
      : program_(&program),
        n_(program.n),
        places_(program.m),
        limits_(limits),
        unknowns_(number(program)),
        factor_(analysed(blocks)) {}

  const SparseLdlt<double>& factor() const { return factor_; }

  /// Where the cone that starts at this row keeps its scaling.
  double* scaling(Index row) { return &scalings_[scaling_starts_[row]]; }

  /// `diagonal` holds d, and then e. `for_schur(add)` calls `add` on the entries that `MatrixTerms::schur`
  /// gives, block by block.
  void factorise(const V& diagonal, const auto& for_schur) {
    if (program_->p.nonZeros() != analysed_entries_) factor_ = analysed(MatrixTerms::of(*program_));
    values_.head(starts_[n_]).setZero();
    for (Index j = 0; j < n_; ++j) pivot(j) += diagonal[j];
    const int* place = schur_places_.data();
    for_schur([&, values = values_.data()](double value) { values[*place++] += value; });
    for (Index i = 0; i < places_.size(); ++i) {
      if (places_[i] >= 0) pivot(places_[i]) = -1 / diagonal[n_ + i];
    }
    Index extra = first_extra_;
    for (const ConeBlock& cone : cones_) {
      has_dense_scaling(cone.size) ? load_dense(cone) : load_expanded(cone, std::exchange(extra, extra + 2));
    }
    if (!program_->is_gradient) mirrored_ = values_;
    const double* p = program_->p.valuePtr();
    for (const auto [target, above, below] : hessian_entries_) {
      values_[target] += p[program_->is_gradient ? above : below];
      if (!program_->is_gradient) mirrored_[target] += p[above];
    }
    program_->is_gradient ? factor_.factorise(values_.data())
                          : factor_.factorise(values_.data(), mirrored_.data());
  }

  /// x has an entry for each variable and each row. Those of the rows that are left out stay as they are.
  void solve_in_place(V& x) {
    work_.setZero(unknowns_).head(n_) = x.head(n_);
    for (const auto [row, place, size] : runs_) work_.segment(place, size) = x.segment(n_ + row, size);
    factor_.solve_in_place(work_);
    x.head(n_) = work_.head(n_);
    for (const auto [row, place, size] : runs_) x.segment(n_ + row, size) = work_.segment(place, size);
  }

  /// Adds H·z to `sum`, in the rows that have a scaling here.
  void add_scaled(const double* z, double* sum) const {
    for (const ConeBlock& cone : cones_) {
      const double* h = &scalings_[scaling_starts_[cone.first]];
      const double* own = z + cone.first;
      double* out = sum + cone.first;
      if (has_dense_scaling(cone.size)) {
        for (Index j = 0; j < cone.size; ++j) {
          for (Index i = 0; i < j; ++i, ++h) out[i] += *h * own[j], out[j] += *h * own[i];
          out[j] += *h++ * own[j];
        }
      } else {
        const auto whole = V::Map(own, cone.size);
        const auto u = V::Map(h + 1, cone.size);
        const auto v = V::Map(h + 1 + cone.size, cone.size);
        V::Map(out, cone.size) += h[0] * whole + u.dot(whole) * u - v.dot(whole) * v;
      }
    }
  }

 private:
  /// Rows that are neighbours here too.
  struct Run {
    Index row;
    Index place;
    Index size;
  };

  /// Its place among the values, and those in the program's p of an entry and of its mirror image.
  struct HessianEntry {
    int target;
    int above;
    int below;
  };

  double& pivot(Index unknown) { return values_[starts_[unknown + 1] - 1]; }

  /// Rounding must not cost H its definiteness.
  void load_dense(const ConeBlock& cone) {
    constexpr double margin = 1 + 32 * epsilon<double>;
    double* h = scaling(cone.first);
    for (Index j = 0; j < cone.size; ++j) {
      double* column = &pivot(places_[cone.first + j]) - j;
      for (Index i = 0; i < j; ++i) column[i] = -*h++;
      column[j] -= margin * *h++;
    }
  }

  void load_expanded(const ConeBlock& cone, Index extra) {
    const double* h = scaling(cone.first);
    for (Index i = cone.first; i < cone.end(); ++i) pivot(places_[i]) -= h[0];
    std::copy_n(h + 1, cone.size, &values_[starts_[extra]]);
    std::copy_n(h + 1 + cone.size, cone.size, &values_[starts_[extra + 1]]);
    pivot(extra) = 1;
    pivot(extra + 1) = -1;
  }

  /// Numbers the unknowns: the variables, the rows, and then the two more of each large cone.
  Index number(const StackedProgram& program) {
    Index extras = 0;
    int size = 0;
    places_.setZero();
    scaling_starts_.resize(program.m);
    for (const ConeBlock& cone : program.cones) {
      if (cone.kind == ConeKind::semidefinite) {
        cone.of(places_).setConstant(-1);
        continue;
      }
      cones_.push_back(cone);
      scaling_starts_[cone.first] = std::exchange(size, size + static_cast<int>(scaling_size(cone.size)));
      extras += has_dense_scaling(cone.size) ? 0 : 2;
    }
    scalings_.resize(size);
    first_extra_ = n_;
    for (Index i = 0; i < program.m; ++i) {
      if (places_[i] < 0) continue;
      if (i == 0 || places_[i - 1] < 0) runs_.push_back({i, first_extra_, 0});
      ++runs_.back().size;
      places_[i] = static_cast<int>(first_extra_++);
    }
    return first_extra_ + extras;
  }

  /// The columns of the variables, with the place of each entry of P and of M.
  void add_variables(const Matrix& p, const std::vector<MatrixTerms>& blocks, std::vector<int>& rows) {
    struct Member {
      const MatrixTerms* block;
      Index term;
      Index first_pair;
    };
    Index pairs = 0;
    const Lists<Member> members(n_, [&](const auto& add) {
      pairs = 0;
      for (const MatrixTerms& block : blocks) {
        for (Index k = 0; k < block.count(); ++k) add(block.variable(k), Member{&block, k, pairs});
        pairs += packed_size(block.count());
      }
    });
    schur_places_.resize(pairs);
    hessian_entries_.clear();
    analysed_entries_ = p.nonZeros();
    Eigen::VectorXi latest = Eigen::VectorXi::Constant(n_, -1);
    Eigen::VectorXi next_below = Eigen::VectorXi::Map(p.outerIndexPtr(), n_);
    for (int j = 0; j < n_; ++j) {
      const auto for_entries = [&](const auto& of_p, const auto& of_m) {
        for (int k = p.outerIndexPtr()[j]; k < p.outerIndexPtr()[j + 1]; ++k) of_p(p.innerIndexPtr()[k], k);
        for (const auto [block, own, first_pair] : members[j]) {
          limits_.interrupt.poll(8 * static_cast<double>(block->count()));
          for (Index k = 0; k < block->count(); ++k)
            of_m(block->variable(k), first_pair + packed_size(std::max(k, own)) + std::min(k, own));
        }
      };
      const auto enter = [&](int i, auto /*datum*/) {
        if (i >= j || latest[i] >= starts_[j]) return;
        latest[i] = static_cast<int>(rows.size());
        rows.push_back(i);
      };
      for_entries(enter, enter);
      latest[j] = static_cast<int>(rows.size());
      close_column(j, rows);
      for_entries(
          [&](int i, int k) {
            if (i <= j) hessian_entries_.push_back({latest[i], k, i < j ? next_below[i]++ : k});
            next_below[j] = i <= j ? k + 1 : next_below[j];
          },
          [&](int i, Index pair) {
            if (i <= j) schur_places_[pair] = latest[i];
          });
    }
  }

  /// Each column ends with its diagonal entry.
  void close_column(Index unknown, std::vector<int>& rows) {
    rows.push_back(static_cast<int>(unknown));
    starts_[unknown + 1] = static_cast<int>(rows.size());
  }

  void add_rows(const Matrix& a, std::vector<int>& rows) {
    const Matrix by_rows = a.transpose();
    auto cone = cones_.begin();
    for (Index i = 0; i < a.rows(); ++i) {
      if (places_[i] < 0) continue;
      for (Matrix::InnerIterator entry(by_rows, i); entry; ++entry) rows.push_back(entry.index());
      if (cone != cones_.end() && cone->end() <= i) ++cone;
      if (cone != cones_.end() && has_dense_scaling(cone->size)) {
        for (Index other = cone->first; other < i; ++other) rows.push_back(places_[other]);
      }
      close_column(places_[i], rows);
    }
    Index extra = first_extra_;
    for (const ConeBlock& large : cones_) {
      for (int side = 0; side < 2 && !has_dense_scaling(large.size); ++side) {
        for (Index i = large.first; i < large.end(); ++i) rows.push_back(places_[i]);
        close_column(extra++, rows);
      }
    }
    values_.setZero(std::ssize(rows));
    for (Index i = 0; i < a.rows(); ++i) {
      if (places_[i] >= 0)
        std::copy_n(by_rows.valuePtr() + by_rows.outerIndexPtr()[i], by_rows.col(i).nonZeros(),
                    &values_[starts_[places_[i]]]);
    }
  }

  SparseLdlt<double> analysed(const std::vector<MatrixTerms>& blocks) {
    starts_.setZero(unknowns_ + 1);
    std::vector<int> rows;
    add_variables(program_->p, blocks, rows);
    add_rows(program_->a, rows);
    Matrix pattern(unknowns_, unknowns_);
    pattern.resizeNonZeros(std::ssize(rows));
    std::ranges::copy(starts_, pattern.outerIndexPtr());
    std::ranges::copy(rows, pattern.innerIndexPtr());
    SparseLdlt<double> factor(pattern, {}, limits_);
    if (program_->is_gradient) return factor;
    return with_uncoupled_first(std::move(factor), pattern, n_, limits_);
  }

  const StackedProgram* program_;
  Index n_;
  Index first_extra_ = 0;
  ConeBlocks cones_;        // But for the semidefinite ones.
  Eigen::VectorXi places_;  // The unknown of each row, or −1.
  std::vector<Run> runs_;
  Eigen::VectorXi starts_;  // Of the columns of the upper triangle, among the values.
  Eigen::VectorXi scaling_starts_, schur_places_;
  std::vector<HessianEntry> hessian_entries_;
  Index analysed_entries_ = 0;  // Of P.
  V values_, mirrored_, scalings_, work_;
  FactorLimits limits_;
  Index unknowns_;
  SparseLdlt<double> factor_;
};

}  // namespace minty::detail
