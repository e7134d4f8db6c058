// The fits that the flags ask for, of a serial or a distributed regression.
#pragma once

#include <minty/problems/regularisation_path.hpp>

#include "support/command_line/with_policy.hpp"
#include "support/fitting/fitting.hpp"

namespace minty::examples {

template <Problem Regression>
std::vector<PathPoint> fit_path(Regression problem, const FitFlags& flags) {
  return with_policy(flags.solver.policy, Regression::default_policy(), [&](const auto& policy) {
    return regularisation_path(problem, flags.whole_path ? 50 : 1, policy, flags.solver.options);
  });
}

}  // namespace minty::examples
