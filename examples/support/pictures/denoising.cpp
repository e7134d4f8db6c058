#include "support/pictures/denoising.hpp"

#include <iostream>
#include <minty/core/observers.hpp>
#include <minty/problems/tv_denoising.hpp>

#include "support/command_line/with_policy.hpp"

namespace minty::examples {
namespace {

/// One channel of the interleaved samples, as a matrix.
auto view(auto& image, std::size_t channel) {
  using Samples = Eigen::Matrix<std::uint16_t, Eigen::Dynamic, Eigen::Dynamic>;
  using Viewed =
      std::conditional_t<std::is_const_v<std::remove_reference_t<decltype(image)>>, const Samples, Samples>;
  using Stride = Eigen::Stride<Eigen::Dynamic, Eigen::Dynamic>;
  return Eigen::Map<Viewed, Eigen::Unaligned, Stride>(
      &image.samples[channel], static_cast<Index>(image.height), static_cast<Index>(image.width),
      Stride(static_cast<Index>(image.index(0, 1)), static_cast<Index>(image.index(1, 0))));
}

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

Eigen::MatrixXd get_channel(const Image& image, std::size_t channel) {
  return view(image, channel).cast<double>() / image.white();
}

void set_channel(Image& image, std::size_t channel, const Eigen::MatrixXd& values) {
  view(image, channel) = (values.array().max(0).min(1) * image.white()).round().cast<std::uint16_t>();
}

Denoised denoise(Image& image, double weight, const SolverFlags& flags, std::ostream* trace) {
  Denoised total;
  Options options = flags.options;
  for (std::size_t channel = 0; channel < image.colours(); ++channel) {
    // Each colour gets an equal share of the time that is left.
    if (const auto limit = flags.options.time_limit; limit && *limit > 0) {
      options.time_limit =
          std::max(0.0, *limit - total.seconds) / static_cast<double>(image.colours() - channel);
    }
    const TvDenoising problem{get_channel(image, channel), weight};
    const auto result = solve_channel(problem, flags.policy, options, std::exchange(trace, nullptr));
    if (result.status == Status::non_finite)
      throw std::runtime_error("the solve overflowed; try a smaller weight");
    set_channel(image, channel, result.x);

    if (result.status != Status::converged) total.status = result.status;
    total.objective += result.objective;
    total.gap = std::max(total.gap, result.gap);
    total.iterations = std::max(total.iterations, result.iterations);
    total.seconds += result.seconds;
  }
  return total;
}

}  // namespace minty::examples
