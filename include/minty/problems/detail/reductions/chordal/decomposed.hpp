// Chordal decomposition of sparse semidefinite blocks (Fukuda, Kojima, Murota and Nakata, 2001). A
// matrix with a chordal pattern is positive semidefinite exactly if it is a sum of such matrices on the
// cliques. A free variable moves each entry of a separator between a clique and its parent, and its
// optimality condition makes their multipliers agree there.
#pragma once

#include <minty/linear/detail/completion.hpp>
#include <minty/problems/detail/reductions/chordal/clique_merging.hpp>
#include <minty/problems/detail/reductions/reduction.hpp>

namespace minty::detail {

struct SplitBlock {
  SparseBlock block;
  CliqueTree tree;
};

/// The cliques of a block stand in its place among the rows, and the new variables follow the program's own.
/// It holds for as long as the zeros of A and b in those blocks stay zeros.
class Decomposed : public Reduction {
 public:
  /// The blocks are in the order of their rows.
  Decomposed(const StackedProgram& whole, std::vector<SplitBlock> blocks, InterruptCheck interrupt = {})
      : Reduction(whole) {
    lay_out_rows(whole, blocks);
    program_.n = whole.n + static_cast<Index>(overlaps_.size());
    program_.m = static_cast<Index>(origins_.size());
    program_.least_bound = whole.least_bound;
    interrupt.poll(whole.pass_work());
    copy_vectors(whole);
    copy_matrices(whole, blocks);
    interrupt.poll(program_.pass_work());
  }

  /// A solution gives a solution. Of another point, the cliques' slacks are still in their cones.
  ScaledPoint restricted(const ScaledPoint& whole) const override {
    const Index n = whole.x.size();
    ScaledPoint point = program_.origin();
    point.x.head(n) = whole.x;
    point.dual.head(n) = whole.dual.head(n);
    for (Index row = 0; row < program_.m; ++row) {
      point.dual[program_.n + row] = whole.dual[n + origin(row).row];
      point.slack[row] = whole.slack[origin(row).row];
    }
    for (const Split& split : splits_) split_slack(split, whole.slack, point.slack);
    // From the leaves up, each overlap takes over the residual of its row in the child.
    Eigen::VectorXd residual = program_.a * point.x;
    for (Index row = 0; row < program_.m; ++row)
      residual[row] += point.slack[row] - program_.upper[program_.n + row];
    for (Index j = program_.n - 1; j >= n; --j) {
      const Overlap& overlap = overlaps_.data()[j - n];
      residual[overlap.parent_row] += point.x[j] = residual[overlap.child_row];
    }
    return point;
  }

  /// It does not use b or the cost, so it serves for rays too. An empty
  /// slack stands for zeros.
  const ScaledPoint& postsolve(const ScaledPoint& point) override {
    const Index n = point_.x.size();
    point_.x = point.x.head(n);
    point_.dual.head(n) = point.dual.head(n);
    point_.slack.setZero();
    for (Index row = 0; row < point.slack.size(); ++row) point_.slack[origin(row).row] += point.slack[row];
    for (Index row = 0; row < program_.m; ++row) {
      if (origin(row).is_home) point_.dual[n + origin(row).row] = point.dual[program_.n + row];
    }
    for (const Split& split : splits_)
      completion_.complete(split.tree, point_.dual.data() + n + split.cone.first);
    return point_;
  }

 private:
  struct Origin {
    int row;       // In the whole program.
    bool is_home;  // Just one copy of a row is. It has the row's bounds, and the others have 0.
  };

  /// Its column of A has 1 in the one row, and −1 in the other.
  struct Overlap {
    int parent_row, child_row;
  };

  struct Split {
    /// Of the entry of two vertices in a clique that holds them.
    int row(int clique, int one, int other) const {
      const Index place =
          symmetric_place(tree[clique].order(), tree.place(clique, one), tree.place(clique, other));
      return firsts[clique] + static_cast<int>(place);
    }

    ConeBlock cone;  // In the whole program.
    CliqueTree tree;
    Eigen::VectorXi firsts;  // The first row of each clique.
  };

  const Origin& origin(Index row) const { return origins_.data()[row]; }
  int rows_so_far() const { return static_cast<int>(origins_.size()); }

  void lay_out_rows(const StackedProgram& whole, std::vector<SplitBlock>& blocks) {
    int next_row = 0;
    const auto keep_rows_before = [&](Index end) {
      for (; next_row < end; ++next_row) origins_.push_back({next_row, true});
    };
    auto block = blocks.begin();
    for (const ConeBlock& cone : whole.cones) {
      keep_rows_before(cone.first);
      if (block != blocks.end() && block->block.cone.first == cone.first) {
        add_cliques(cone, std::move(block++->tree));
        next_row = static_cast<int>(cone.end());
      } else {
        program_.cones.push_back({cone, rows_so_far()});
      }
    }
    keep_rows_before(whole.m);
  }

  void add_cliques(const ConeBlock& cone, CliqueTree tree) {
    Split& split = splits_.emplace_back(Split{cone, std::move(tree), {}});
    split.firsts.resize(split.tree.size());
    for (int c = 0; c < split.tree.size(); ++c) {
      const Clique& clique = split.tree[c];
      const int* const vertices = clique.vertices.data();
      split.firsts[c] = rows_so_far();
      program_.cones.push_back({{ConeKind::semidefinite, clique.order()}, rows_so_far()});
      for (int j = 0; j < clique.order(); ++j) {
        for (int i = j; i < clique.order(); ++i) {
          const bool is_shared = i < clique.shared;
          if (is_shared)
            overlaps_.push_back({split.row(clique.parent, vertices[i], vertices[j]), rows_so_far()});
          origins_.push_back(
              {static_cast<int>(cone.first + symmetric_place(cone.size, vertices[i], vertices[j])),
               !is_shared});
        }
      }
    }
  }

  void copy_vectors(const StackedProgram& whole) {
    program_.cost.setZero(program_.n);
    program_.cost.head(whole.n) = whole.cost;
    const auto bounds_from = [&](const Eigen::VectorXd& old, double free) {
      Eigen::VectorXd bounds(program_.n + program_.m);
      for (Index j = 0; j < program_.n; ++j) bounds[j] = j < whole.n ? old[j] : free;
      for (Index row = 0; row < program_.m; ++row)
        bounds[program_.n + row] = origin(row).is_home ? old[whole.n + origin(row).row] : 0;
      return bounds;
    };
    program_.lower = bounds_from(whole.lower, -infinity);
    program_.upper = bounds_from(whole.upper, infinity);
  }

  /// The new row and the value of each nonzero of A, column by column.
  std::vector<std::pair<int, double>> moved_entries(const StackedProgram& whole,
                                                    const std::vector<SplitBlock>& blocks) const {
    Eigen::VectorXi homes(whole.m);
    for (int row = 0; row < program_.m; ++row) {
      if (origin(row).is_home) homes[origin(row).row] = row;
    }
    std::vector<std::pair<int, double>> entries;
    for_entries(whole.a, [&](Index i, Index /*j*/, double value) { entries.emplace_back(homes[i], value); });
    for (std::size_t k = 0; k < splits_.size(); ++k) {
      blocks[k].block.deal_terms(splits_[k].tree, [&](const SparseBlock::Term& term, int clique) {
        entries.data()[term.source].first = splits_[k].row(clique, term.row, term.column);
      });
    }
    return entries;
  }

  void copy_matrices(const StackedProgram& whole, const std::vector<SplitBlock>& blocks) {
    std::vector<std::pair<int, double>> entries = moved_entries(whole, blocks);
    for (Index j = 0, first = 0; j < whole.n; first += whole.a.col(j++).nonZeros())
      std::sort(entries.begin() + first, entries.begin() + first + whole.a.col(j).nonZeros());
    assign_sparse(program_.a, program_.m, program_.n, [&](const auto& put) {
      Index j = 0;
      for (auto entry = entries.begin(); j < whole.n; ++j) {
        for (const auto end = entry + whole.a.col(j).nonZeros(); entry != end; ++entry)
          put(entry->first, j, entry->second);
      }
      for (const Overlap& overlap : overlaps_) put(overlap.parent_row, j, 1), put(overlap.child_row, j++, -1);
    });
    program_.is_gradient = whole.is_gradient;
    program_.p = whole.p;
    program_.p.conservativeResize(program_.n, program_.n);
  }

  /// By Cholesky's method from the leaves up, which fills nothing: a clique gets llᵀ for the column l of each
  /// vertex whose home it is. No lᵢ² may exceed what is left of the diagonal, so a small pivot does no harm.
  static void split_slack(const Split& split, const Eigen::VectorXd& whole, Eigen::VectorXd& slack) {
    Eigen::VectorXd rest = split.cone.of(whole);
    Eigen::VectorXd column(split.cone.size);
    for (int c = split.tree.size() - 1; c >= 0; --c) {
      const Clique& clique = split.tree[c];
      const int* const vertices = clique.vertices.data();
      const auto left = [&](int i, int j) -> double& {
        return rest[symmetric_place(split.cone.size, vertices[i], vertices[j])];
      };
      double* const part = slack.data() + split.firsts[c];
      std::fill_n(part, packed_size(clique.order()), 0.0);
      for (int pivot = clique.order() - 1; pivot >= clique.shared; --pivot) {
        if (left(pivot, pivot) <= 0) continue;
        column[pivot] = std::sqrt(left(pivot, pivot));
        for (int i = 0; i < pivot; ++i) {
          const double most = std::sqrt(std::max(left(i, i), 0.0));
          column[i] = std::clamp(left(i, pivot) / std::numbers::sqrt2 / column[pivot], -most, most);
        }
        for (int j = 0; j <= pivot; ++j) {
          for (int i = j; i <= pivot; ++i) {
            const double product = (i == j ? 1 : std::numbers::sqrt2) * column[i] * column[j];
            part[packed_place(clique.order(), i, j)] += product;
            left(i, j) -= product;
          }
        }
      }
    }
  }

  std::vector<Origin> origins_;    // Of each row.
  std::vector<Overlap> overlaps_;  // Of each new variable.
  std::vector<Split> splits_;
  Completion completion_;
};

/// Nothing, if no block gains clearly.
inline std::shared_ptr<Decomposed> decomposed(const StackedProgram& whole, ChordalGoal goal,
                                              InterruptCheck interrupt = {}) {
  SparseBlocks blocks(whole, interrupt);
  std::vector<SplitBlock> splits;
  for (SparseBlock& block : blocks) {
    if (std::optional<CliqueTree> tree = gainful_cliques(block, blocks, goal, interrupt))
      splits.push_back({std::move(block), std::move(*tree)});
  }
  if (splits.empty()) return nullptr;
  return std::make_shared<Decomposed>(whole, std::move(splits), interrupt);
}

}  // namespace minty::detail
