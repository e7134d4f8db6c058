// The values of --policy.
#pragma once

#include <array>
#include <string>
#include <string_view>

namespace minty::examples {

inline constexpr auto policy_names = std::to_array<std::string_view>(
    {"default", "proximal-point", "kim", "halpern", "two-step-inertial", "symplectic",
     "restarted-proximal-point", "restarted-kim", "restarted-halpern", "restarted-two-step-inertial",
     "restarted-symplectic"});

inline std::string list_of_policies() {
  std::string list;
  for (const std::string_view name : policy_names) list.append(list.empty() ? "" : ", ").append(name);
  return list;
}

}  // namespace minty::examples
