// Two programs that have solutions whenever a cone program's linear part has, and whose iterates hold that
// program's certificates. Both rest on a direction e into all its cones and one-sided rows.
#pragma once

#include <minty/problems/detail/programs/stacked_program.hpp>

namespace minty::detail {

/// By lines. A multiplier of this direction is strictly admissible too.
inline Eigen::VectorXd inward_direction(const StackedProgram& program) {
  Eigen::VectorXd e(program.n + program.m);
  for (Index i = 0; i < e.size(); ++i)
    e[i] = int{is_finite(program.upper[i])} - int{is_finite(program.lower[i])};
  for (const ConeBlock& cone : program.cones)
    for_axis(cone, [&](Index k, double value) { e[program.n + cone.first + k] = value; });
  return e;
}

/// minimise t ≥ 0, with Ax − te in place of Ax. Its multipliers prove that the program is infeasible as soon
/// as they show that t must be positive. t is the last variable.
inline StackedProgram least_violation_program(const StackedProgram& program) {
  const Index n = program.n;
  const auto with_t = [&](const Eigen::VectorXd& bounds, double bound) {
    Eigen::VectorXd all(bounds.size() + 1);
    all.head(n) = bounds.head(n);
    all[n] = bound;
    all.tail(program.m) = bounds.tail(program.m);
    return all;
  };
  StackedProgram result = program;
  result.n = n + 1;
  result.p.resize(n + 1, n + 1);
  result.cost = Eigen::VectorXd::Unit(n + 1, n);
  result.lower = with_t(program.lower, 0);
  result.upper = with_t(program.upper, infinity);

  std::vector<Eigen::Triplet<double, Index>> entries;
  for_entries(program.a, [&](Index i, Index j, double value) { entries.emplace_back(i, j, value); });
  const Eigen::VectorXd e = inward_direction(program);
  for (Index i = 0; i < program.m; ++i) {
    if (e[n + i] != 0) entries.emplace_back(i, n, -e[n + i]);
  }
  result.a.resize(program.m, n + 1);
  result.a.setFromTriplets(entries.begin(), entries.end());
  return result;
}

/// minimise costᵀd over the directions that no bound or cone ends, with Pd = 0, and slacks s with eᵀs ≤ 1.
/// The variables are d over its `units`, and the new rows come last.
inline StackedProgram steepest_ray_program(const StackedProgram& program, const Eigen::VectorXd& units) {
  const Index n = program.n;
  const Eigen::VectorXd e = inward_direction(program);
  std::vector<Eigen::Triplet<double, Index>> entries;
  Eigen::VectorXd weights = e.head(n);
  for_entries(program.a, [&](Index i, Index j, double value) {
    entries.emplace_back(i, j, value * units[j]);
    weights[j] += e[n + i] * value * units[j];
  });
  Index rows = program.m;
  for (Index j = 0; j < n; ++j) {
    StackedProgram::Matrix::InnerIterator entry(program.p, j);
    if (!entry) continue;
    for (; entry; ++entry) entries.emplace_back(rows, entry.row(), entry.value() * units[entry.row()]);
    ++rows;
  }
  for (Index j = 0; j < n; ++j) {
    if (weights[j] != 0) entries.emplace_back(rows, j, -weights[j]);
  }

  StackedProgram result = program;
  result.m = rows + 1;
  result.p.setZero();
  result.cost.array() *= units.array();
  result.a.resize(result.m, n);
  result.a.setFromTriplets(entries.begin(), entries.end());
  result.least_bound = 0;
  result.lower.setZero(n + result.m);
  result.upper.setZero(n + result.m);
  for (Index i = 0; i < n + program.m; ++i) {
    if (!is_finite(program.lower[i])) result.lower[i] = -infinity;
    if (!is_finite(program.upper[i])) result.upper[i] = infinity;
  }
  result.lower[n + rows] = -infinity;
  result.upper[n + rows] = 1;
  return result;
}

}  // namespace minty::detail
