// Pictures in memory, and their files.
#pragma once

#include <cstddef>
#include <cstdint>
#include <filesystem>
#include <optional>
#include <string>
#include <vector>

#include "support/formats/stream.hpp"

namespace minty::examples {

struct Image {
  /// A black picture. Throws if it is too large to be solved.
  Image(std::size_t rows, std::size_t columns, std::size_t channel_count = 1, int bit_depth = 8);

  std::size_t colours() const { return channels < 3 ? 1 : 3; }
  bool has_alpha() const { return channels != colours(); }
  double white() const { return (1 << bits) - 1; }
  std::size_t index(std::size_t row, std::size_t column, std::size_t channel = 0) const {
    return (row * width + column) * channels + channel;
  }

  std::size_t height;
  std::size_t width;
  std::size_t channels;                ///< Grey, or red, green and blue; then alpha, if any.
  int bits;                            ///< 8 or 16.
  std::vector<std::uint16_t> samples;  ///< In the order of `index`.
  // How a viewer is to show the samples. Both pass from the input to the output.
  std::vector<unsigned char> icc_profile;
  std::optional<double> gamma;
};

/// Throws if a picture is too large to be solved.
void require_solvable(std::uint64_t height, std::uint64_t width);

/// Reads a PNG or a JPEG, whatever its name, and turns it upright, as its Exif orientation says.
Image read_image(const std::filesystem::path& path);

/// A palette becomes grey or colour, transparency becomes alpha, and fewer bits become 8.
Image decode_png(Stream bytes);
std::string encode_png(const Image& image);

Image decode_jpeg(Stream bytes);

}  // namespace minty::examples
