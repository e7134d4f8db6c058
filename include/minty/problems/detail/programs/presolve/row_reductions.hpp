// Reductions that look at one row. Each returns whether it has dealt with the row.
#pragma once

#include <minty/problems/detail/programs/presolve/reducing_program.hpp>

namespace minty::detail {

/// How far a row stays from its upper (side = 1) or lower (−1) bound, over the bounds of its variables.
struct RowRoom {
  RowRoom(const ReducingProgram& program, int row, double side) : terms(program.moved(row)) {
    const double bound = side > 0 ? program.upper[row] : -program.lower[row];
    if (!is_finite(bound)) return;
    least = most = bound;
    program.a.for_terms(row, [&](int column, double entry) {
      const Interval term = program.bounds(column) * (side * entry);
      least -= term.upper;
      most -= term.lower;
      terms += std::abs(term.lower);
    });
  }

  double least = infinity;
  double most = infinity;
  double terms;  // The magnitude of those in `most`.
};

inline bool find_conflict(ReducingProgram& program, int row, double side, const RowRoom& room) {
  if (!ReducingProgram::is_conflict(-room.most, room.terms)) return false;
  program.conflict.push_back({row, side});
  program.a.for_terms(row, [&](int column, double entry) {
    program.conflict.push_back({column, -side * entry});
  });
  return true;
}

/// A row that only just reaches a bound fixes all its variables. An empty row is one.
inline bool reduce_forcing_row(ReducingProgram& program, int row, double side, const RowRoom& room) {
  if (!is_finite(room.most) || room.most > noise_share * room.terms) return false;
  program.record_with_terms(ForcingRow{row, side}, row);
  while (program.a.length(row) > 0) {
    const auto [column, entry] = program.a.term(row, 0);
    program.fix(column, (side * entry > 0 ? program.lower : program.upper)[column]);
  }
  program.remove(row);
  return true;
}

/// A bound that the row cannot pass is dropped, and a row with no bound left.
inline bool reduce_redundant_row(ReducingProgram& program, int row, double side, const RowRoom& room) {
  double& bound = (side > 0 ? program.upper : program.lower)[row];
  if (is_finite(bound) && room.least >= -noise_share * std::abs(bound) && !program.is_equality(row)) {
    bound = side * infinity;
    program.touch_neighbours(row);
  }
  if (is_finite(program.lower[row]) || is_finite(program.upper[row])) return false;
  program.remove(row);
  return true;
}

/// A row with one entry is a bound on its variable.
inline bool reduce_singleton_row(ReducingProgram& program, int row) {
  if (program.a.length(row) != 1) return false;
  const auto [column, entry] = program.a.term(row, 0);
  program.move_bounds(column, row, entry);
  program.remove(row);
  return true;
}

/// An equation with two entries gives one variable in terms of the other. The shorter column goes.
inline bool reduce_doubleton_equation(ReducingProgram& program, int row) {
  ShrinkingMatrix& a = program.a;
  if (a.length(row) != 2 || !program.is_equality(row)) return false;
  Nonzero gone = a.term(row, 0);
  Nonzero kept = a.term(row, 1);
  const auto can_go = [&](const Nonzero& one, const Nonzero& other) {
    return program.is_linear(one.line) && is_usual(other.value / one.value) &&
           is_usual(program.cost[one.line]) && is_usual(program.lower[row] / one.value);
  };
  if (!can_go(gone, kept) || (can_go(kept, gone) && a.length(kept.line) < a.length(gone.line)))
    std::swap(gone, kept);
  if (!can_go(gone, kept)) return false;

  const double ratio = -kept.value / gone.value;
  const double shift = program.lower[row] / gone.value;
  program.remove(row);
  program.record_with_terms(
      SubstitutedColumn{gone.line, row, kept.line, gone.value, ratio, shift, program.cost[gone.line]},
      gone.line);
  program.move_bounds(kept.line, gone.line, ratio, shift);
  program.add_cost(kept.line, ratio * program.cost[gone.line]);
  for (int k = 0; k < a.length(gone.line); ++k) {
    const auto [other_row, entry] = a.term(gone.line, k);
    program.move_out(other_row, entry * shift);
    a.add(other_row, kept.line, entry * ratio);
  }
  program.remove(gone.line);
  return true;
}

inline bool reduce_row(ReducingProgram& program, int row) {
  for (const double side : {1.0, -1.0}) {
    const RowRoom room(program, row, side);
    if (find_conflict(program, row, side, room) || reduce_forcing_row(program, row, side, room) ||
        reduce_redundant_row(program, row, side, room))
      return true;
  }
  return reduce_singleton_row(program, row) || reduce_doubleton_equation(program, row);
}

}  // namespace minty::detail
