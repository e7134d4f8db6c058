#include "support/pictures/image.hpp"

#include <algorithm>
#include <stdexcept>

#include "support/formats/files.hpp"

namespace minty::examples {

void require_solvable(std::uint64_t height, std::uint64_t width) {
  // A solve takes about 100 bytes a pixel, and a damaged header can claim any size.
  constexpr std::uint64_t most_pixels = std::uint64_t{1} << 28U;
  constexpr std::uint64_t longest_side = 1'000'000;
  if (std::max(height, width) > longest_side || height * width > most_pixels) {
    throw std::runtime_error("it has " + std::to_string(width) + " x " + std::to_string(height) +
                             " pixels, but the limit is " + std::to_string(most_pixels) + ", and " +
                             std::to_string(longest_side) + " on a side");
  }
}

Image::Image(std::size_t rows, std::size_t columns, std::size_t channel_count, int bit_depth)
    : height(rows), width(columns), channels(channel_count), bits(bit_depth) {
  require_solvable(height, width);
  samples.resize(height * width * channels);
}

Image read_image(const std::filesystem::path& path) {
  const Stream rest = stream_file(path);
  std::string front;
  fill(rest, front, 4);
  try {
    if (front.starts_with("\x89PNG")) return decode_png(preceded(front, rest));
    if (front.starts_with("\xFF\xD8")) return decode_jpeg(preceded(front, rest));
    throw std::runtime_error(front.empty() ? "it is empty" : "it is neither a PNG nor a JPEG");
  } catch (const std::system_error&) {
    throw;
  } catch (const std::runtime_error& error) {
    throw std::runtime_error("cannot read " + path.string() + ": " + error.what());
  }
}

}  // namespace minty::examples
