// From a policy's name to its type.
#pragma once

#include <minty/policies/halpern.hpp>
#include <minty/policies/proximal_point.hpp>
#include <minty/policies/restarted.hpp>
#include <minty/policies/symplectic.hpp>
#include <minty/policies/two_step_inertial.hpp>
#include <stdexcept>

#include "support/command_line/policy_names.hpp"

namespace minty::examples {

/// Returns use(policy) for the policy of that name, where "default" stands for `default_policy`. Each type of
/// policy costs a compilation of the solver, so one with no restarts is given a rule that never fires, and
/// Kim's method is given as the Halpern iteration that it is.
auto with_policy(std::string_view name, const Policy auto& default_policy, const auto& use) {
  if (name == "default") return use(default_policy);

  constexpr std::string_view prefix = "restarted-";
  const bool restarted = name.starts_with(prefix);
  const std::string_view base = name.substr(restarted ? prefix.size() : 0);
  const Adaptive rule = restarted ? Adaptive{} : Adaptive{.sufficient = 0, .necessary = 0, .longest = 2};
  if (base == "proximal-point") return use(Restarted{ProximalPoint{}, rule});
  if (base == "kim") return use(Restarted{Halpern{.reflection = 2}, rule});
  if (base == "halpern") return use(Restarted{Halpern{}, rule});
  if (base == "two-step-inertial") return use(Restarted{TwoStepInertial{}, rule});
  if (base == "symplectic") return use(Restarted{Symplectic{}, rule});
  throw std::invalid_argument("--policy is " + std::string(name) + ", but must be one of " +
                              list_of_policies());
}

}  // namespace minty::examples
