// Puts a splitting under every policy that can drive it.
#pragma once

#include <minty/core/detail/any_policy.hpp>

#include "composition.hpp"

namespace minty::compositions {

/// `make()` returns the splitting.
Composition under_every_policy(const std::string& name, Group group, const auto& make, Options options = {}) {
  Composition composition{name, group, {{"default", [=]() -> Summary { return solve(make(), options); }}}};
  const auto compiled = [&](const std::string& label, const auto& policy) {
    composition.contenders.push_back({label, [=]() -> Summary { return solve(make(), policy, options); }});
  };
  if constexpr (traits_of<decltype(make())>.gradient_step) {
    compiled("GulerFirst", Restarted{GulerFirst{}});
    compiled("ProximalPoint", ProximalPoint{});
  } else {
    // Virtual calls spare a compilation for each, and cost one more pass over the state.
    const std::function run = [=](const detail::VirtualPolicy& policy) -> Summary {
      auto splitting = make();
      detail::Iteration iteration(splitting, detail::AnyPolicy(policy),
                                  detail::first_state(splitting, splitting.initial_state()), options);
      return detail::drive(iteration, detail::NoObserver{});
    };
    const auto called = [&](const std::string& label, const auto& policy) {
      composition.contenders.push_back({label, [=] { return run(detail::VirtualPolicyOf(policy)); }});
    };
    compiled("Kim", Restarted{Kim{}});
    called("ProximalPoint", Restarted{ProximalPoint{}});
    called("relaxed", Restarted{ProximalPoint{.relaxation = 1.9}});
    called("Halpern", Restarted{Halpern{}});
    called("Symplectic", Restarted{Symplectic{}});
    called("TwoStepInertial", Restarted{TwoStepInertial{}});
    compiled("Anderson", Restarted{Anderson{}});
    compiled("Anderson, no restart", Restarted{Anderson{}, Adaptive{0, 0, 2}});
  }
  return composition;
}

}  // namespace minty::compositions
