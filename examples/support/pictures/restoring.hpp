// What the programs that restore a picture share: its colours one at a time, its files, and the report.
#pragma once

#include <Eigen/Core>
#include <functional>

#include "support/command_line/command_line.hpp"
#include "support/pictures/image.hpp"

namespace minty::examples {

/// One channel, scaled to [0, 1].
Eigen::MatrixXd get_channel(const Image& image, std::size_t channel);
void set_channel(Image& image, std::size_t channel, const Eigen::MatrixXd& values);

/// Of one colour, or of all.
struct Restored {
  Status status = Status::converged;  ///< Converged only if every colour did.
  double objective = 0;               ///< Summed over the colours, before rounding to whole levels.
  double error = 0;                   ///< A gap or a residual. The largest of any colour.
  Index iterations = 0;               ///< The most of any colour.
  double seconds = 0;                 ///< In all. The time limit is on this.
};

/// Has `restore` change each colour in place, and leaves alpha alone.
Restored restore_colours(Image& image, const Options& options,
                         const std::function<Restored(Eigen::MatrixXd&, const Options&)>& restore);

/// The arguments IN and OUT.
struct PictureFiles {
  void add_to(CommandLine& command);
  /// Reads IN, has `restore` change it, writes OUT, and prints the report, with `error` under this name.
  Status convert(const std::function<Restored(Image&)>& restore, const std::string& error_name,
                 bool json) const;

  std::string input;
  std::string output;
};

}  // namespace minty::examples
