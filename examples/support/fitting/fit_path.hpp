// The fits of a serial or a distributed regression, under the policy that the flags name.
#pragma once

#include <minty/problems/problem.hpp>

#include "support/command_line/with_policy.hpp"
#include "support/fitting/fitting.hpp"

namespace minty::examples {

template <Problem Regression>
Path fit_path(Regression problem, const Lambdas& lambdas, const SolverFlags& flags) {
  Path path;
  for (const double l1 : lambdas(problem.largest_l1())) {
    problem.set_penalty(l1, problem.terms().l2);
    path.push_back({l1, with_policy(flags.policy, Regression::default_policy(), [&](const auto& policy) {
                      return minty::solve(problem, policy, flags.options);
                    })});
    if (path.back().fit.status != Status::converged) break;
  }
  return path;
}

/// `first` goes before the samples in the call of a constructor.
template <Problem Squared, Problem Logistic>
PathSolver path_solver(const FitFlags& flags, auto... first) {
  return [&flags, first...](const Features& features, const Eigen::VectorXd& targets,
                            const RegressionTerms& terms, const Lambdas& lambdas) {
    return flags.loss == "squared"
               ? fit_path(Squared(first..., features, targets, terms), lambdas, flags.solver)
               : fit_path(Logistic(first..., features, targets, terms), lambdas, flags.solver);
  };
}

}  // namespace minty::examples
