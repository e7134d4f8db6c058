// JPEG through libjpeg and libexif. libjpeg's error handler must not return, so ours throws.
// Each of the first three headers needs the one before.
// clang-format off
#include <cstdio>
#include <jpeglib.h>
#include <jerror.h>
// clang-format on
#include <libexif/exif-data.h>

#include <algorithm>
#include <array>
#include <cstdlib>
#include <memory>
#include <stdexcept>

#include "support/pictures/image.hpp"

namespace minty::examples {
namespace {

constexpr int exif_marker = JPEG_APP0 + 1;
constexpr int icc_marker = JPEG_APP0 + 2;

[[noreturn]] void fail(j_common_ptr jpeg) {
  std::array<char, JMSG_LENGTH_MAX> message{};
  jpeg->err->format_message(jpeg, message.data());
  throw std::runtime_error(std::string("bad JPEG data (") + message.data() + ")");
}

/// Where data is lost, libjpeg only warns, and makes the pixels up.
void fail_on_loss(j_common_ptr jpeg, int /*level*/) {
  for (const int loss : {JWRN_JPEG_EOF, JWRN_HIT_MARKER, JWRN_HUFF_BAD_CODE, JWRN_MUST_RESYNC}) {
    if (jpeg->err->msg_code == loss) fail(jpeg);
  }
}

struct JpegDecoder {
  jpeg_error_mgr errors{};
  jpeg_decompress_struct jpeg{};
  ~JpegDecoder() { jpeg_destroy_decompress(&jpeg); }
};

/// From 1, which is upright, to 8.
unsigned exif_orientation(const jpeg_decompress_struct& jpeg) {
  for (auto* marker = jpeg.marker_list; marker != nullptr; marker = marker->next) {
    if (marker->marker != exif_marker) continue;
    const std::unique_ptr<ExifData, decltype(&exif_data_unref)> exif(
        exif_data_new_from_data(marker->data, marker->data_length), exif_data_unref);
    const ExifEntry* entry =
        exif ? exif_content_get_entry(exif->ifd[EXIF_IFD_0], EXIF_TAG_ORIENTATION) : nullptr;
    if (entry == nullptr || entry->format != EXIF_FORMAT_SHORT || entry->size < 2) continue;
    const unsigned orientation = exif_get_short(entry->data, exif_data_get_byte_order(exif.get()));
    if (orientation >= 1 && orientation <= 8) return orientation;
  }
  return 1;
}

std::vector<unsigned char> icc_profile(jpeg_decompress_struct& jpeg) {
  JOCTET* data = nullptr;
  unsigned size = 0;
  jpeg_read_icc_profile(&jpeg, &data, &size);
  const std::unique_ptr<JOCTET, decltype(&std::free)> owner(data, std::free);
  return {data, data + size};
}

}  // namespace

Image decode_jpeg(std::string_view bytes) {
  JpegDecoder decoder;
  auto& [errors, jpeg] = decoder;
  jpeg.err = jpeg_std_error(&errors);
  errors.error_exit = fail;
  errors.emit_message = fail_on_loss;
  jpeg_create_decompress(&jpeg);
  jpeg_mem_src(&jpeg, reinterpret_cast<const unsigned char*>(bytes.data()), bytes.size());
  for (const int marker : {exif_marker, icc_marker}) jpeg_save_markers(&jpeg, marker, 0xFFFF);
  jpeg_read_header(&jpeg, TRUE);
  if (jpeg.num_components != 1 && jpeg.num_components != 3) {
    throw std::runtime_error("it is a CMYK or other multi-ink JPEG; save it as RGB or grey");
  }

  const unsigned orientation = exif_orientation(jpeg);
  const bool transposed = orientation >= 5;
  const bool right_to_left = orientation == 2 || orientation == 3 || orientation == 7 || orientation == 8;
  const bool bottom_up = orientation == 3 || orientation == 4 || orientation == 6 || orientation == 7;
  const std::size_t height = jpeg.image_height;
  const std::size_t width = jpeg.image_width;
  Image image(transposed ? width : height, transposed ? height : width,
              static_cast<std::size_t>(jpeg.num_components));
  image.icc_profile = icc_profile(jpeg);

  jpeg_start_decompress(&jpeg);
  std::vector<JSAMPLE> line(width * image.channels);
  for (std::size_t row = 0; row < height; ++row) {
    JSAMPROW start = line.data();
    jpeg_read_scanlines(&jpeg, &start, 1);
    const std::size_t y = bottom_up ? height - 1 - row : row;
    for (std::size_t column = 0; column < width; ++column) {
      const std::size_t x = right_to_left ? width - 1 - column : column;
      std::copy_n(&line[column * image.channels], image.channels,
                  &image.samples[transposed ? image.index(x, y) : image.index(y, x)]);
    }
  }
  return image;
}

}  // namespace minty::examples
