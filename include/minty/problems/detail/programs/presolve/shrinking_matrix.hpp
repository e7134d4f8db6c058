// A sparse matrix that is read by rows and by columns while it loses entries. Lines are numbered as bounds
// are stacked: the columns, then the rows.
#pragma once

#include <minty/problems/detail/programs/stacked_program.hpp>
#include <vector>

namespace minty::detail {

/// An entry of a line: the line that crosses it there, and the value.
struct Nonzero {
  int line;
  double value;
};

class ShrinkingMatrix {
 public:
  explicit ShrinkingMatrix(const Eigen::SparseMatrix<double>& a)
      : lengths_(Eigen::VectorXi::Zero(a.cols() + a.rows())), starts_(lengths_.size()) {
    // Room to grow costs no memory until it is used, and spares a copy of all the slots.
    slots_.reserve(static_cast<std::size_t>(4 * a.nonZeros()));
    slots_.resize(static_cast<std::size_t>(2 * a.nonZeros()));
    const auto for_entries = [&](const auto& visit) {
      for (int j = 0; j < a.cols(); ++j) {
        for (Eigen::SparseMatrix<double>::InnerIterator entry(a, j); entry; ++entry) {
          if (entry.value() != 0) visit(static_cast<int>(a.cols() + entry.row()), j, entry.value());
        }
      }
    };
    for_entries([&](int row, int column, double /*value*/) { ++lengths_[row], ++lengths_[column]; });
    for (int line = 0, total = 0; line < lengths_.size(); total += lengths_[line++]) starts_[line] = total;
    capacities_ = lengths_;
    lengths_.setZero();
    for_entries([&](int row, int column, double value) { insert(row, column, value); });
  }

  int length(int line) const { return lengths_[line]; }
  Nonzero term(int line, int k) const {
    return {slot(starts_[line] + k).line, slot(starts_[line] + k).value};
  }

  /// In no order. `visit(crossing line, value)` must not change the matrix.
  void for_terms(int line, const auto& visit) const {
    for (int p = starts_[line], end = p + lengths_[line]; p < end; ++p) visit(slot(p).line, slot(p).value);
  }

  void clear(int line) {
    for (int p = starts_[line], end = p + lengths_[line]; p < end; ++p) vacate(slot(p).line, slot(p).twin);
    lengths_[line] = 0;
  }

  /// Gives the entries of a line, times a factor, to one that has none.
  void move_line(int from, int to, double factor) {
    for (Eigen::VectorXi* table : {&starts_, &lengths_, &capacities_})
      std::swap((*table)[from], (*table)[to]);
    for (int p = starts_[to], end = p + lengths_[to]; p < end; ++p) {
      slot(slot(p).twin).line = to;
      slot(slot(p).twin).value = slot(p).value *= factor;
    }
  }

  /// An entry that cancels is removed.
  void add(int first, int second, double value) {
    if (length(first) > length(second)) std::swap(first, second);
    for (int p = starts_[first], end = p + lengths_[first]; p < end; ++p) {
      if (slot(p).line != second) continue;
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
    int line;
    int twin;
    double value;
  };

  Slot& slot(int p) { return slots_.data()[p]; }
  const Slot& slot(int p) const { return slots_.data()[p]; }

  void move(int from, int to) {
    slot(to) = slot(from);
    slot(slot(to).twin).twin = to;
  }

  void vacate(int line, int p) {
    if (const int last = starts_[line] + --lengths_[line]; last != p) move(last, p);
  }

  /// A line that is full moves to the end, with room to double.
  int new_slot(int line) {
    if (lengths_[line] == capacities_[line]) {
      const auto start = static_cast<int>(slots_.size());
      capacities_[line] = 2 * lengths_[line] + 1;
      slots_.resize(slots_.size() + static_cast<std::size_t>(capacities_[line]));
      for (int k = 0; k < lengths_[line]; ++k) move(starts_[line] + k, start + k);
      starts_[line] = start;
    }
    return starts_[line] + lengths_[line]++;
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
