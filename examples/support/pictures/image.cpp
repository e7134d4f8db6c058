#include "support/pictures/image.hpp"

#include <stdexcept>

#include "support/formats/files.hpp"

namespace minty::examples {

Image::Image(std::size_t rows, std::size_t columns, std::size_t channel_count, int bit_depth)
    : height(rows), width(columns), channels(channel_count), bits(bit_depth) {
  // A solve takes about 100 bytes a pixel, and a damaged header can claim any size.
  constexpr std::size_t most_pixels = std::size_t{1} << 28;
  if (height * width > most_pixels) {
    throw std::runtime_error("it has " + std::to_string(width) + " x " + std::to_string(height) +
                             " pixels, but the limit is " + std::to_string(most_pixels));
  }
  samples.resize(height * width * channels);
}

Image read_image(const std::filesystem::path& path) {
  const std::string bytes = read_file(path);
  try {
    if (bytes.starts_with("\x89PNG")) return decode_png(bytes);
    if (bytes.starts_with("\xFF\xD8")) return decode_jpeg(bytes);
    throw std::runtime_error(bytes.empty() ? "it is empty" : "it is neither a PNG nor a JPEG");
  } catch (const std::runtime_error& error) {
    throw std::runtime_error("cannot read " + path.string() + ": " + error.what());
  }
}

}  // namespace minty::examples
