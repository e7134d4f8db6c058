// The order of an inequality's Newton system. Where that has the form of a saddle point, as in a game, the
// unknowns of one side are not coupled to each other. Taking them first leaves the normal equations, which
// may fill in far less than minimum degree does.
#pragma once

#include <minty/linear/detail/sparse_ldlt.hpp>
#include <minty/problems/detail/pipeline/tuning.hpp>

namespace minty::detail {

/// The better of `factor` and one in that order. The first `variables` unknowns may lead.
inline SparseLdlt<double> with_uncoupled_first(SparseLdlt<double> factor,
                                               const Eigen::SparseMatrix<double>& pattern, Index variables,
                                               FactorLimits limits) {
  if (!factor.fits() ||
      factor.factor_work() < tuning::work_to_reorder * static_cast<double>(pattern.nonZeros()))
    return factor;
  const UpperPattern upper(pattern);
  const auto for_edges = [&](const auto& join) { upper.for_edges(limits.interrupt, join); };
  Eigen::ArrayX<bool> leads = Eigen::ArrayX<bool>::Constant(upper.size, true);
  for_edges([&](int earlier, int later) { leads[later] = leads[later] && !leads[earlier]; });
  std::vector<int> leaders;
  for (int j = 0; j < variables; ++j) {
    if (leads[j]) leaders.push_back(j);
  }
  limits.most_work = factor.factor_work();
  const auto order = MinimumDegree(upper.size, for_edges, limits).order(leaders);
  if (!order) return factor;
  SparseLdlt<double> other(pattern, *order, limits);
  return std::move(other.fits() ? other : factor);
}

}  // namespace minty::detail
