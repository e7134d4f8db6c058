// From a policy's name to its type.
#pragma once

#include <minty/policies/halpern.hpp>
#include <minty/policies/kim.hpp>
#include <minty/policies/proximal_point.hpp>
#include <minty/policies/restarted.hpp>
#include <minty/policies/symplectic.hpp>
#include <minty/policies/two_step_inertial.hpp>
#include <stdexcept>

#include "support/policy_names.hpp"

namespace minty::examples {

/// Returns use(policy) for the policy of that name, where "default" stands for `default_policy`.
auto with_policy(std::string_view name, const Policy auto& default_policy, const auto& use) {
  if (name == "default") return use(default_policy);

  constexpr std::string_view prefix = "restarted-";
  const bool restarted = name.starts_with(prefix);
  const std::string_view base = name.substr(restarted ? prefix.size() : 0);
  const auto pick = [&](const auto& policy) { return restarted ? use(Restarted{policy}) : use(policy); };
  if (base == "proximal-point") return pick(ProximalPoint{});
  if (base == "kim") return pick(Kim{});
  if (base == "halpern") return pick(Halpern{});
  if (base == "two-step-inertial") return pick(TwoStepInertial{});
  if (base == "symplectic") return pick(Symplectic{});
  throw std::invalid_argument("--policy is " + std::string(name) + ", but must be one of " +
                              list_of_policies());
}

}  // namespace minty::examples
