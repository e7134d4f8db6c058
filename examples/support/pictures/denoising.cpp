#include "support/pictures/denoising.hpp"

#include <iostream>
#include <minty/core/observers.hpp>
#include <minty/problems/tv_denoising.hpp>

#include "support/command_line/with_policy.hpp"

namespace minty::examples {
namespace {

TvResult<> solve_channel(const TvDenoising<>& problem, std::string_view policy_name, const Options& options,
                         std::ostream* trace_stream) {
  Progress progress(std::cerr);
  std::optional<Trace> trace;
  if (trace_stream != nullptr) trace.emplace(*trace_stream);
  const auto observer = [&](const auto& step) { trace ? (*trace)(step) : progress(step); };
  return with_policy(policy_name, TvDenoising<>::default_policy(),
                     [&](const auto& policy) { return solve(problem, policy, options, observer); });
}

}  // namespace

Denoised denoise(Image& image, double weight, const SolverFlags& flags, std::ostream* trace) {
  return restore_colours(image, flags.options, [&](Eigen::MatrixXd& colour, const Options& options) {
    const TvDenoising problem{std::move(colour), weight};
    auto result = solve_channel(problem, flags.policy, options, std::exchange(trace, nullptr));
    colour = std::move(result.x);
    return Restored{result.status, result.objective, result.gap, result.iterations, result.seconds};
  });
}

}  // namespace minty::examples
