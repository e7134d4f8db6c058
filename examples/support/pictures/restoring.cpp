#include "support/pictures/restoring.hpp"

#include <algorithm>
#include <cctype>
#include <stdexcept>

#include "support/command_line/report.hpp"
#include "support/formats/files.hpp"

namespace minty::examples {
namespace {

/// One channel of the interleaved samples, as a matrix.
auto channel_view(auto& image, std::size_t channel) {
  using Samples = Eigen::Matrix<std::uint16_t, Eigen::Dynamic, Eigen::Dynamic>;
  using Viewed =
      std::conditional_t<std::is_const_v<std::remove_reference_t<decltype(image)>>, const Samples, Samples>;
  using Stride = Eigen::Stride<Eigen::Dynamic, Eigen::Dynamic>;
  return Eigen::Map<Viewed, Eigen::Unaligned, Stride>(
      &image.samples[channel], static_cast<Index>(image.height), static_cast<Index>(image.width),
      Stride(static_cast<Index>(image.index(0, 1)), static_cast<Index>(image.index(1, 0))));
}

void check_output(const std::filesystem::path& input, const std::filesystem::path& output) {
  std::string extension = output.extension().string();
  std::ranges::transform(extension, extension.begin(), [](unsigned char c) { return std::tolower(c); });
  if (!extension.empty() && extension != ".png") {
    throw std::invalid_argument("OUT is " + output.string() + ", but is written as PNG, so must end in .png");
  }
  require_other_file(input, output);
}

}  // namespace

Eigen::MatrixXd get_channel(const Image& image, std::size_t channel) {
  return channel_view(image, channel).cast<double>() / image.white();
}

void set_channel(Image& image, std::size_t channel, const Eigen::MatrixXd& values) {
  channel_view(image, channel) = (values.array().max(0).min(1) * image.white()).round().cast<std::uint16_t>();
}

Restored restore_colours(Image& image, const Options& options,
                         const std::function<Restored(Eigen::MatrixXd&, const Options&)>& restore) {
  Restored total;
  Options share = options;
  for (std::size_t channel = 0; channel < image.colours(); ++channel) {
    // Each colour gets an equal share of the time that is left.
    if (const auto limit = options.time_limit; limit && *limit > 0) {
      share.time_limit =
          std::max(0.0, *limit - total.seconds) / static_cast<double>(image.colours() - channel);
    }
    Eigen::MatrixXd colour = get_channel(image, channel);
    const Restored result = restore(colour, share);
    if (result.status == Status::non_finite)
      throw std::runtime_error("the solve overflowed; try a smaller weight");
    set_channel(image, channel, colour);

    if (result.status != Status::converged) total.status = result.status;
    total.objective += result.objective;
    total.error = std::max(total.error, result.error);
    total.iterations = std::max(total.iterations, result.iterations);
    total.seconds += result.seconds;
  }
  return total;
}

void PictureFiles::add_to(CommandLine& command) {
  command.argument("IN", input, "A PNG or a JPEG, grey or colour");
  command.argument("OUT", output, "A PNG with the depth and the alpha of IN, written also at a limit");
}

Status PictureFiles::convert(const std::function<Restored(Image&)>& restore, const std::string& error_name,
                             bool json) const {
  check_output(input, output);
  Image image = read_image(input);
  const Restored result = restore(image);
  write_file(output, encode_png(image));
  print_report({{"status", std::string(to_string(result.status))},
                {"objective", result.objective},
                {error_name, result.error},
                {"iterations", result.iterations},
                {"seconds", result.seconds}},
               json);
  return result.status;
}

}  // namespace minty::examples
