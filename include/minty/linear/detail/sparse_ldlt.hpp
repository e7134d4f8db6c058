// LDLᵀ of a sparse semidefinite or quasi-definite matrix. A thin factor is found row by row. A fuller one is
// found by supernodes: runs of columns with one pattern, which are worked on as dense panels. Unlike Eigen's
// SimplicialLDLT it can be copied, and neither a new factorisation nor a solve allocates.
#pragma once

#include <array>
#include <minty/core/detail/blocks.hpp>
#include <minty/core/detail/error.hpp>
#include <minty/linear/detail/elimination_tree.hpp>

namespace minty::detail {

template <class Scalar>
class SparseLdlt {
 public:
  using Matrix = Eigen::SparseMatrix<Scalar>;

  /// Analyses the pattern of the upper triangle of a compressed matrix, which must store its whole diagonal.
  /// An `order` from an earlier analysis spares the search for one.
  explicit SparseLdlt(const Matrix& pattern, const Eigen::VectorXi& order = {})
      : size_(static_cast<int>(pattern.rows())),
        tree_(pattern, order),
        starts_(Indices::Zero(size_ + 1)),
        ends_(Indices::Ones(size_)),
        widths_(size_),
        waiting_(size_),
        next_(size_),
        left_(size_),
        from_end_(size_),
        inverse_pivots_(size_),
        work_(size_),
        dense_(size_) {
    for (int row = 0; row < size_ && fits(); ++row) {
      const auto columns = tree_.columns_in(row, [](int /*column*/, int /*source*/) { return true; });
      for (const int column : columns) ++ends_[column];
      entries_ += static_cast<double>(columns.size());
    }
    if (!fits()) return;
    for (int j = 0; j < size_; ++j) ends_[j] = starts_[j + 1] = starts_[j] + ends_[j];
    find_supernodes();
  }

  const Eigen::VectorXi& order() const { return tree_.order(); }

  /// Whether the factor has few enough entries to be stored.
  bool fits() const { return entries_ <= most_entries; }

  /// The cost of a solve, and of a factorisation, in multiplications through an index: of the whole pattern
  /// at first, then of the latest values.
  double solve_work() const { return solve_work_; }
  double factor_work() const { return std::min(work_by_rows_, work_by_panels_); }

  /// `values` are those of a matrix with the analysed pattern. Zeros among them cause no fill. A pivot that
  /// is zero up to rounding is dropped, with its unknown.
  void factorise(const Scalar* values) {
    require(fits(), "the sparse factor is too large: it has more than ", most_entries, " entries");
    const bool by_rows = work_by_rows_ <= work_by_panels_;
    by_rows ? lay_out<true>(values) : lay_out<false>(values);
    find_supernodes();
    if (by_rows) return;
    waiting_.setConstant(-1);
    for (int first = 0; first < size_; first += widths_[first]) {
      const int last = first + widths_[first];
      for (int p = starts_[first]; p < ends_[first]; ++p) from_end_[rows_[p]] = ends_[first] - p;
      for (int source = waiting_[first]; source >= 0;) {
        const int following = next_[source];
        apply_supernode(source, last);
        source = following;
      }
      factorise_panel(first, last);
      enlist(first, length_of(last - 1) - 1);
    }
  }

  /// Overwrites a right-hand side with a solution.
  void solve_in_place(Vector<Scalar>& x) {
    const Indices& order = tree_.order();
    for (int i = 0; i < size_; ++i) work_[i] = x[order[i]];
    for (int j = 0; j < size_; ++j) {
      if (widths_[j] >= group) [[unlikely]] {
        j = forward_panel(j) - 1;
      } else {
        subtract_column(j, work_[j]);
      }
    }
    for (int j = size_ - 1; j >= 0; --j) {
      if (-widths_[j] >= group - 1) [[unlikely]] {
        backward_panel(j += widths_[j]);
      } else {
        substitute_column(j);
      }
    }
    for (int i = 0; i < size_; ++i) x[order[i]] = work_[i];
  }

  bool is_definite() const { return (inverse_pivots_.array() > 0).all(); }

 private:
  using Indices = Eigen::VectorXi;

  // A panel updates `group` columns at once, `lanes` rows at a time, with the sums in registers.
  static constexpr int group = 4;
  static constexpr int lanes = 8;
  static constexpr int widest = 32;
  static constexpr double most_entries = 5e8;

  /// With its pivot, which comes first.
  int length_of(int column) const { return ends_[column] - starts_[column]; }
  auto below_pivot(int column) { return values_.segment(starts_[column] + 1, length_of(column) - 1); }

  /// The factor, row by row; or only the matrix in its pattern, with the diagonal in place of the inverse
  /// pivots.
  template <bool Eliminates>
  void lay_out(const Scalar* values) {
    if (values_.size() == 0) {
      rows_.resize(starts_[size_]);
      values_.setZero(starts_[size_] + lanes);
    }
    work_.setZero();
    for (int row = 0; row < size_; ++row) {
      const auto columns = tree_.columns_in(
          row, [&](int column, int source) { return (work_[column] = values[source]) != 0; });
      const Scalar diagonal = std::exchange(work_[row], 0);
      Scalar pivot = diagonal;
      for (const int column : columns) {
        Scalar entry = std::exchange(work_[column], 0);
        if constexpr (Eliminates) {
          subtract_column(column, entry);
          pivot -= entry * (entry * inverse_pivots_[column]);
          entry *= inverse_pivots_[column];
        }
        rows_[ends_[column]] = row;
        values_[ends_[column]++] = entry;
      }
      ends_[row] = starts_[row] + 1;
      rows_[starts_[row]] = row;
      values_[starts_[row]] = pivot;
      inverse_pivots_[row] = Eliminates ? inverse_of(pivot, diagonal) : diagonal;
    }
  }

  static Scalar inverse_of(Scalar pivot, Scalar diagonal) {
    return std::abs(pivot) <= 4 * epsilon<Scalar> * std::abs(diagonal) ? 0 : 1 / pivot;
  }

  /// The first column of a supernode gets its width, and each other one the way back to the first.
  void find_supernodes() {
    solve_work_ = work_by_rows_ = work_by_panels_ = 0;
    for (int first = 0, last = 1; first < size_; first = last++) {
      for (; last < size_ && last - first < widest && tree_.parent(last - 1) == last &&
             length_of(last - 1) == length_of(last) + 1;
           ++last) {
        widths_[last] = first - last;
      }
      const double width = widths_[first] = last - first;
      const double length = length_of(first) - (width - 1) * 0.5;
      solve_work_ += width * (2 + length * (width >= group ? 1.25 : 2));
      work_by_rows_ += width * (8 + length * (8 + length * 0.5));
      work_by_panels_ += width * 80 + length * (12 * width + length * (0.75 + width * 0.1));
    }
  }

  /// Makes a supernode wait for the one that owns the first of its last `length` rows.
  void enlist(int source, int length) {
    if ((left_[source] = length) == 0) return;
    const int row = rows_[ends_[source] - length];
    next_[source] = std::exchange(waiting_[row + std::min(widths_[row], 0)], source);
  }

  /// Subtracts a finished supernode from the columns before `last`.
  void apply_supernode(int source, int last) {
    const int* end = rows_.data() + ends_[source];
    int length = left_[source];
    while (length > 0 && end[-length] < last) {
      int count = 1;
      if (widths_[source] == 1) {
        const Scalar* entries = values_.data() + ends_[source];
        const Scalar times = entries[-length] * values_[starts_[source]];
        Scalar* target = values_.data() + ends_[end[-length]];
        for (int i = -length; i < 0; ++i) target[-from_end_[end[i]]] -= times * entries[i];
      } else {
        while (count < std::min(group, length) && end[count - length] < last) ++count;
        apply_panel(source, source + widths_[source], length, count);
      }
      length -= count;
    }
    enlist(source, length);
  }

  /// Of the columns [first, last), takes the last `length` rows. The first `count` of those name the targets.
  void apply_panel(int first, int last, int length, int count) {
    using Lanes = Eigen::Array<Scalar, lanes, 1>;
    const int* rows = rows_.data() + ends_[first] - length;
    std::array<const Scalar*, widest> columns;
    Eigen::Array<Scalar, group, widest> times;
    const int width = last - first;
    for (int k = 0; k < width; ++k) {
      const Scalar* column = columns.data()[k] = values_.data() + ends_[first + k] - length;
      for (int t = 0; t < group; ++t) times(t, k) = column[t] * values_[starts_[first + k]];
    }
    for (int top = 0; top < length; top += lanes) {
      const Lanes zero = Block<Scalar, lanes>{}(Scalar{0});
      std::array<Lanes, group> sums{zero, zero, zero, zero};
      for (int k = 0; k < width; ++k) {
        const Lanes entries = Lanes::Map(columns.data()[k] + top);
        for (int t = 0; t < group; ++t) sums.data()[t] += times(t, k) * entries;
      }
      const int bottom = std::min(top + lanes, length);
      const int place = from_end_[rows[top]];
      const bool adjacent =
          top > 0 && bottom - top == lanes && place - from_end_[rows[bottom - 1]] == lanes - 1;
      for (int t = 0; t < count; ++t) {
        Scalar* target = values_.data() + ends_[rows[t]];
        if (adjacent) {
          Lanes::Map(target - place) -= sums.data()[t];
        } else {
          for (int i = std::max(top, t); i < bottom; ++i)
            target[-from_end_[rows[i]]] -= sums.data()[t][i - top];
        }
      }
    }
  }

  void factorise_panel(int first, int last) {
    for (int j = first; j < last; ++j) {
      const int group_first = j - (j - first) % group;
      const int length = length_of(j);
      if (j == group_first && j > first) apply_panel(first, j, length, std::min(group, last - j));
      for (int k = group_first; k < j; ++k) {
        const auto earlier = values_.segment(ends_[k] - length, length);
        values_.segment(starts_[j], length) -= (earlier[0] * values_[starts_[k]]) * earlier;
      }
      inverse_pivots_[j] = inverse_of(values_[starts_[j]], inverse_pivots_[j]);
      below_pivot(j) *= inverse_pivots_[j];
    }
  }

  /// Copies the entries of `work_` that a supernode touches to `dense_`, and returns their number.
  int gather(int first) {
    for (int i = 0; i < length_of(first); ++i) dense_[i] = work_[rows_[starts_[first] + i]];
    return length_of(first);
  }

  /// Returns the column after it.
  [[gnu::noinline]] int forward_panel(int first) {
    const int length = gather(first);
    for (int k = 0; k < widths_[first]; ++k)
      dense_.segment(k + 1, length - k - 1) -= dense_[k] * below_pivot(first + k);
    for (int i = 0; i < length; ++i) work_[rows_[starts_[first] + i]] = dense_[i];
    return first + widths_[first];
  }

  [[gnu::noinline]] void backward_panel(int first) {
    const int length = gather(first);
    for (int k = widths_[first] - 1; k >= 0; --k) {
      const Scalar known = below_pivot(first + k).dot(dense_.segment(k + 1, length - k - 1));
      work_[first + k] = dense_[k] = dense_[k] * inverse_pivots_[first + k] - known;
    }
  }

  // Most columns are short. Taking their entries in pairs spares them the set-up of a vectorised loop.
  void subtract_column(Index column, Scalar times) {
    const Index end = ends_[column];
    Index p = starts_[column] + 1;
    for (; p + 1 < end; p += 2) {
      const Scalar second = work_[rows_[p + 1]] - times * values_[p + 1];
      work_[rows_[p]] -= times * values_[p];
      work_[rows_[p + 1]] = second;
    }
    if (p < end) work_[rows_[p]] -= times * values_[p];
  }

  /// The first row was solved for last, so it is used last.
  void substitute_column(Index column) {
    const auto term = [&](Index p) { return values_[p] * work_[rows_[p]]; };
    Scalar sum = work_[column] * inverse_pivots_[column];
    const Index first = starts_[column] + 1;
    Index p = ends_[column] - 1;
    for (; p > first + 1; p -= 2) sum -= term(p) + term(p - 1);
    if (p > first) sum -= term(p);
    work_[column] = p >= first ? sum - term(first) : sum;
  }

  int size_;
  EliminationTree tree_;
  Indices starts_, ends_, widths_, rows_;
  Indices waiting_, next_,
      left_;          // For each supernode, a list of those that it waits for, and their rows left.
  Indices from_end_;  // The place of each row in the supernode at hand.
  Vector<Scalar> values_, inverse_pivots_, work_, dense_;
  double entries_ = 0;
  double solve_work_ = 0;
  double work_by_rows_ = 0;
  double work_by_panels_ = 0;
};

}  // namespace minty::detail
