// The kernel of a blur, and the margin that lets a photograph pass for periodic.
#pragma once

#include <Eigen/Core>

#include "support/command_line/command_line.hpp"
#include "support/pictures/image.hpp"

namespace minty::examples {

/// The flags --sigma and --kernel, of which one must be given.
struct BlurFlags {
  void add_to(CommandLine& command);
  /// It sums to 1. One that is too wide for the picture is refused.
  Eigen::MatrixXd kernel_for(const Image& picture) const;

  double sigma = 0;
  std::string kernel;
};

/// `blurred` in the middle of a margin wider than the kernel, across which each edge fades into the opposite
/// one. The sizes are ones at which the FFT is fast.
Eigen::MatrixXd with_margin(const Eigen::MatrixXd& blurred, const Eigen::MatrixXd& kernel);
/// Sets `picture`, which has the size that it had, to the middle of `framed`.
void cut_margin(const Eigen::MatrixXd& framed, Eigen::MatrixXd& picture);

}  // namespace minty::examples
