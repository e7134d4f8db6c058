// A sparse matrix that is read by rows and by columns while it loses entries. Rows and columns are numbered
// as bounds are stacked: the columns, then the rows.
#pragma once

#include <minty/problems/detail/model/stacked_program.hpp>
#include <vector>

namespace minty::detail {

/// An entry of a row or column: the index of the one that crosses it there, and the value.
struct Nonzero {
  int index;
  double value;
};

class ShrinkingMatrix {
 public:
  explicit ShrinkingMatrix(const Eigen::SparseMatrix<double>& a)
      : lengths_(Eigen::VectorXi::Zero(a.cols() + a.rows())), starts_(lengths_.size()) {
    // Room to grow costs no memory until it is used, and spares a copy of all the slots.
    slots_.reserve(static_cast<std::size_t>(4 * a.nonZeros()));
    slots_.resize(static_cast<std::size_t>(2 * a.nonZeros()));
    const auto for_nonzeros = [&](const auto& visit) {
      for_entries(a, [&](Index i, Index j, double value) {
        if (value != 0) visit(static_cast<int>(a.cols() + i), static_cast<int>(j), value);
      });
    };
    for_nonzeros([&](int row, int column, double /*value*/) { ++lengths_[row], ++lengths_[column]; });
    for (int index = 0, total = 0; index < lengths_.size(); total += lengths_[index++])
      starts_[index] = total;
    capacities_ = lengths_;
    lengths_.setZero();
    for_nonzeros([&](int row, int column, double value) { insert(row, column, value); });
  }

  int length(int index) const { return lengths_[index]; }
  Nonzero term(int index, int k) const {
    return {slot(starts_[index] + k).index, slot(starts_[index] + k).value};
  }

  /// In no order. `visit(crossing index, value)` must not change the matrix.
  void for_terms(int index, const auto& visit) const {
    for (int p = starts_[index], end = p + lengths_[index]; p < end; ++p) visit(slot(p).index, slot(p).value);
  }

  void clear(int index) {
    for (int p = starts_[index], end = p + lengths_[index]; p < end; ++p) vacate(slot(p).index, slot(p).twin);
    lengths_[index] = 0;
  }

  /// Gives the entries of a row or column, times a factor, to one that has none.
  void move_entries(int from, int to, double factor) {
    for (Eigen::VectorXi* table : {&starts_, &lengths_, &capacities_})
      std::swap((*table)[from], (*table)[to]);
    for (int p = starts_[to], end = p + lengths_[to]; p < end; ++p) {
      slot(slot(p).twin).index = to;
      slot(slot(p).twin).value = slot(p).value *= factor;
    }
  }

  /// An entry that cancels is removed.
  void add(int first, int second, double value) {
    if (length(first) > length(second)) std::swap(first, second);
    for (int p = starts_[first], end = p + lengths_[first]; p < end; ++p) {
      if (slot(p).index != second) continue;
      const double sum = slot(slot(p).twin).value = slot(p).value += value;
      if (std::abs(sum) > noise_share * std::abs(value)) return;
      vacate(second, slot(p).twin);
      return vacate(first, p);
    }
    insert(first, second, value);
  }

 private:
  /// Each entry has a slot in its row and one in its column.
  struct Slot {
    int index;
    int twin;
    double value;
  };

  Slot& slot(int p) { return slots_.data()[p]; }
  const Slot& slot(int p) const { return slots_.data()[p]; }

  void move(int from, int to) {
    slot(to) = slot(from);
    slot(slot(to).twin).twin = to;
  }

  void vacate(int index, int p) {
    if (const int last = starts_[index] + --lengths_[index]; last != p) move(last, p);
  }

  /// A row or column that is full moves to the end, with room to double.
  int new_slot(int index) {
    if (lengths_[index] == capacities_[index]) {
      const auto start = static_cast<int>(slots_.size());
      capacities_[index] = 2 * lengths_[index] + 1;
      slots_.resize(slots_.size() + static_cast<std::size_t>(capacities_[index]));
      for (int k = 0; k < lengths_[index]; ++k) move(starts_[index] + k, start + k);
      starts_[index] = start;
    }
    return starts_[index] + lengths_[index]++;
  }

  void insert(int first, int second, double value) {
    const int p = new_slot(first);
    const int q = new_slot(second);
    slot(p) = {second, q, value};
    slot(q) = {first, p, value};
  }

  Eigen::VectorXi lengths_, starts_, capacities_;
  std::vector<Slot> slots_;
};

}  // namespace minty::detail
