// Many matrices are short numbers, such as ±1, times a factor for each row and each column. Rounding those
// factors to a few digits changes the scaling by less than 1%, and leaves entries that a float holds exactly.
#pragma once

#include <bit>
#include <minty/problems/detail/programs/stacked_program.hpp>
#include <vector>

namespace minty::detail {

/// Rounded to 8 binary digits. A product of three such numbers has the 24 of a float.
inline double shortened(double value) {
  constexpr std::uint64_t unit = std::uint64_t{1} << 45U;
  return std::bit_cast<double>((std::bit_cast<std::uint64_t>(value) + unit / 2) & ~(unit - 1));
}

/// Factors with |a_ij| = f_j·f_{n+i} on a spanning forest, found by union and find. Every line keeps the
/// ratio of its potential to that of its parent; a column's potential is f, and a row's is 1/f.
inline Eigen::VectorXd forest_factors(const StackedProgram::Matrix& a) {
  const Index n = a.cols();
  Eigen::VectorXi parents = Eigen::VectorXi::LinSpaced(n + a.rows(), 0, static_cast<int>(n + a.rows()) - 1);
  Eigen::VectorXd ratios = Eigen::VectorXd::Ones(parents.size());
  const auto root_of = [&](Index line) {
    double ratio = 1;
    for (; parents[line] != line; line = parents[line]) {
      ratios[line] *= ratios[parents[line]];
      parents[line] = parents[parents[line]];
      ratio *= ratios[line];
    }
    return std::pair(static_cast<int>(line), ratio);
  };
  for_entries(a, [&](Index i, Index j, double entry) {
    const auto [row_root, row_ratio] = root_of(n + i);
    const auto [column_root, column_ratio] = root_of(j);
    if (row_root == column_root || entry == 0) return;
    parents[column_root] = row_root;
    ratios[column_root] = std::abs(entry) * row_ratio / column_ratio;
  });
  Eigen::VectorXd factors(parents.size());
  for (Index line = 0; line < factors.size(); ++line)
    factors[line] = line < n ? root_of(line).second : 1 / root_of(line).second;
  return factors;
}

/// Scales such a matrix in place, and returns the factors of its columns and then its rows. Any other is left
/// as it is, with factors of 1.
inline Eigen::VectorXd shorten_entries(StackedProgram::Matrix& a) {
  const Index n = a.cols();
  const Eigen::VectorXd factors = forest_factors(a);
  bool are_short = true;
  for_entries(a, [&](Index i, Index j, double entry) {
    const double core = entry / (factors[j] * factors[n + i]);
    are_short = are_short && std::abs(core - shortened(core)) < noise_share * std::abs(core);
  });
  if (!are_short) return Eigen::VectorXd::Ones(factors.size());
  const Eigen::VectorXd rounded = factors.unaryExpr(&shortened);
  for (Index j = 0; j < n; ++j) {
    for (StackedProgram::Matrix::InnerIterator entry(a, j); entry; ++entry) {
      const Index i = n + entry.row();
      entry.valueRef() = shortened(entry.value() / (factors[j] * factors[i])) * (rounded[j] * rounded[i]);
    }
  }
  return rounded.cwiseQuotient(factors);
}

}  // namespace minty::detail
