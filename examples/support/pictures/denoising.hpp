// Total-variation denoising of a picture, under a policy that is chosen by name.
#pragma once

#include <Eigen/Core>
#include <ostream>

#include "support/command_line/command_line.hpp"
#include "support/pictures/image.hpp"

namespace minty::examples {

/// One channel, scaled to [0, 1].
Eigen::MatrixXd get_channel(const Image& image, std::size_t channel);
void set_channel(Image& image, std::size_t channel, const Eigen::MatrixXd& values);

struct Denoised {
  Status status = Status::converged;  ///< Converged only if every channel did.
  double objective = 0;               ///< Summed over the channels, before rounding to whole levels.
  double gap = 0;                     ///< The largest of any channel.
  Index iterations = 0;               ///< The most of any channel.
  double seconds = 0;                 ///< In all. The time limit is on this.
};

/// Denoises each colour in place, and leaves alpha alone. A long solve shows its progress on standard error.
/// With `trace`, the first colour writes its CSV trace there instead.
Denoised denoise(Image& image, double weight, const SolverFlags& flags, std::ostream* trace = nullptr);

}  // namespace minty::examples
