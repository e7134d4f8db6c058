// Fits of a regression for falling values of l1.
#pragma once

#include <minty/problems/problem.hpp>
#include <minty/problems/regression_result.hpp>
#include <vector>

namespace minty {

/// Fits `count` values of l1, evenly spaced on a log scale from `largest_l1()` down to the problem's own,
/// each from the fit before. It ends early at a fit that does not converge. The limits are for each fit.
template <Problem Regression, Policy P>
std::vector<PathPoint> regularisation_path(Regression& problem, Index count, const P& policy,
                                           const Options& options = {}) {
  const RegressionTerms terms = problem.terms();
  detail::require(count >= 1, "count is ", count, ", but must be >= 1");
  if (count > 1) detail::require_positive("the l1 at the end of a path", terms.l1);
  const double ratio = count > 1 ? problem.largest_l1() / terms.l1 : 1;
  std::vector<PathPoint> path;
  for (Index left = ratio > 1 ? count - 1 : 0; left >= 0; --left) {
    const double share = left == 0 ? 0 : static_cast<double>(left) / static_cast<double>(count - 1);
    problem.set_penalty(terms.l1 * std::pow(ratio, share), terms.l2);
    path.push_back({problem.terms().l1, minty::solve(problem, policy, options)});
    if (path.back().fit.status != Status::converged) break;
  }
  problem.set_penalty(terms.l1, terms.l2);
  return path;
}

template <Problem Regression>
std::vector<PathPoint> regularisation_path(Regression& problem, Index count, const Options& options = {}) {
  return minty::regularisation_path(problem, count, Regression::default_policy(), options);
}

}  // namespace minty
