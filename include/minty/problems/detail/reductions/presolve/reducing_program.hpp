// A program while it is being reduced, and the edits that reductions are made of. It has been scaled, so its
// tolerances do not depend on the user's units.
#pragma once

#include <minty/core/detail/interrupt_check.hpp>
#include <minty/problems/detail/model/sample.hpp>
#include <minty/problems/detail/reductions/presolve/postsolve.hpp>

namespace minty::detail {

class ReducingProgram {
 public:
  /// Bounds that cross by less are taken to touch, as those of printed data often do. The 1 is a usual size.
  static bool is_conflict(double crossing, double terms) { return crossing > 1e-10 * (1 + terms); }

  explicit ReducingProgram(const StackedProgram& program, InterruptCheck interrupt = {})
      : n(static_cast<int>(program.n)),
        size(static_cast<int>(program.n + program.m)),
        a(program.a),
        cost(program.cost),
        lower(program.lower),
        upper(program.upper),
        p_(&program.p),
        interrupt_(interrupt),
        moved_(Eigen::VectorXd::Zero(size)),
        states_(Eigen::VectorXi::Constant(size, settled)),
        is_conic_(Eigen::ArrayX<bool>::Zero(size)) {
    for (const ConeBlock& cone : program.cones) cone.of(is_conic_.tail(program.m)).setOnes();
    for (int index = 0; index < size; ++index) touch(index);
  }

  Interval bounds(int index) const { return {lower[index], upper[index]}; }
  bool is_equality(int index) const { return lower[index] == upper[index]; }
  /// The row of a cone looks like an equation, but it has a slack, and it stays.
  bool is_conic(int index) const { return is_conic_[index]; }
  bool is_removed(int index) const { return states_[index] == removed; }
  /// The magnitude of the terms that have been moved into a row's bounds.
  double moved(int row) const { return moved_[row]; }

  bool is_linear(int column) const {
    for (StackedProgram::Matrix::InnerIterator entry(*p_, column); entry; ++entry) {
      if (!is_removed(entry.index())) return false;
    }
    return true;
  }

  /// A look at a row or column jumps about in memory, and takes as long as many multiplications for each
  /// entry.
  void count_visit(int index) const { interrupt_.poll(30.0 * (1 + a.length(index))); }

  /// Asks for another look at a row or column.
  void touch(int index) {
    if (states_[index] != settled || is_conic(index)) return;
    states_[index] = waiting;
    waiting_.push_back(index);
  }

  void touch_neighbours(int index) {
    touch(index);
    a.for_terms(index, [&](int other, double /*value*/) { touch(other); });
  }

  /// Calls `reduce(index)` for the rows and columns that are waiting now, and returns the entries that they
  /// held.
  double take_turn(const auto& reduce) {
    double entries = 0;
    for (const int index : std::exchange(waiting_, {})) {
      if (is_removed(index) || !conflict.empty()) continue;
      states_[index] = settled;
      entries += 1 + a.length(index);
      count_visit(index);
      reduce(index);
    }
    return entries;
  }

  void remove(int index) {
    touch_neighbours(index);
    a.clear(index);
    states_[index] = removed;
  }

  /// Moves a constant term of a row into its bounds. What is left where they cancel is rounding.
  void move_out(int row, double term) {
    moved_[row] += std::abs(term);
    for (double* bound : {&lower[row], &upper[row]})
      *bound = std::abs(*bound - term) <= noise_share * moved_[row] ? 0 : *bound - term;
  }

  void add_cost(int column, double term) {
    cost[column] = std::abs(cost[column] + term) <= noise_share * std::abs(term) ? 0 : cost[column] + term;
    touch(column);
  }

  void record_with_terms(const Postsolve::Step& step, int index) {
    postsolve.record(step);
    a.for_terms(index, [&](int other, double value) { postsolve.add_term(other, value); });
  }

  void fix(int column, double value) {
    record_with_terms(FixedColumn{column, value, cost[column]}, column);
    for (StackedProgram::Matrix::InnerIterator entry(*p_, column); entry; ++entry) {
      if (is_removed(entry.index())) continue;
      postsolve.add_term(entry.index(), entry.value());
      add_cost(entry.index(), p_->coeff(column, entry.index()) * value);
    }
    a.for_terms(column, [&](int row, double entry) { move_out(row, entry * value); });
    remove(column);
  }

  /// Gives `kept` the bounds of `source`, which is ratio·kept + shift, where they are tighter.
  void move_bounds(int kept, int source, double ratio, double shift = 0) {
    const auto less_shift = [&](double bound) {
      return std::abs(bound - shift) <= noise_share * std::abs(shift) ? 0 : bound - shift;
    };
    const Interval given = Interval{less_shift(lower[source]), less_shift(upper[source])} * (1 / ratio);
    const Interval own = bounds(kept);
    const MovedBounds step{kept, source, ratio, given.lower > own.lower, given.upper < own.upper};
    if (!step.gave_lower && !step.gave_upper) return;
    postsolve.record(step);
    lower[kept] = own.nearest(given.lower);
    upper[kept] = own.nearest(given.upper);
    if (upper[kept] - lower[kept] < noise_share * std::abs(lower[kept])) upper[kept] = lower[kept];
    touch_neighbours(kept);
  }

  int n;
  int size;
  ShrinkingMatrix a;
  Eigen::VectorXd cost, lower, upper;
  Postsolve postsolve;
  /// Multipliers that seem to show that no point is feasible. Reducing ends with them.
  std::vector<Nonzero> conflict;

 private:
  enum State : int { settled, waiting, removed };

  const StackedProgram::Matrix* p_;
  InterruptCheck interrupt_;
  Eigen::VectorXd moved_;
  Eigen::VectorXi states_;
  Eigen::ArrayX<bool> is_conic_;
  std::vector<int> waiting_;
};

/// Mixing a huge cost or bound into others would cost them their digits.
inline bool is_usual(double value) { return std::abs(value) <= usual_spread; }

}  // namespace minty::detail
