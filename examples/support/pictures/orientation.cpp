#include "support/pictures/orientation.hpp"

#include <libexif/exif-data.h>

#include <algorithm>
#include <memory>

namespace minty::examples {

std::optional<unsigned> exif_orientation(std::span<const unsigned char> data) {
  constexpr std::string_view prefix("Exif\0\0", 6);
  std::string block(data.begin(), data.end());
  if (!block.starts_with(prefix)) block.insert(0, prefix);
  const std::unique_ptr<ExifData, decltype(&exif_data_unref)> exif(
      exif_data_new_from_data(reinterpret_cast<const unsigned char*>(block.data()),
                              static_cast<unsigned>(block.size())),
      exif_data_unref);
  const ExifEntry* entry =
      exif ? exif_content_get_entry(exif->ifd[EXIF_IFD_0], EXIF_TAG_ORIENTATION) : nullptr;
  if (entry == nullptr || entry->format != EXIF_FORMAT_SHORT || entry->size < 2) return std::nullopt;
  const unsigned orientation = exif_get_short(entry->data, exif_data_get_byte_order(exif.get()));
  return orientation >= 1 && orientation <= 8 ? std::optional(orientation) : std::nullopt;
}

Image turned_upright(Image stored, unsigned orientation) {
  if (orientation == 1) return stored;
  const bool transposed = orientation >= 5;
  const bool right_to_left = orientation == 2 || orientation == 3 || orientation == 7 || orientation == 8;
  const bool bottom_up = orientation == 3 || orientation == 4 || orientation == 6 || orientation == 7;
  Image image = stored;
  if (transposed) std::swap(image.height, image.width);
  for (std::size_t row = 0; row < stored.height; ++row) {
    const std::size_t y = bottom_up ? stored.height - 1 - row : row;
    for (std::size_t column = 0; column < stored.width; ++column) {
      const std::size_t x = right_to_left ? stored.width - 1 - column : column;
      std::copy_n(&stored.samples[stored.index(row, column)], stored.channels,
                  &image.samples[transposed ? image.index(x, y) : image.index(y, x)]);
    }
  }
  return image;
}

}  // namespace minty::examples
