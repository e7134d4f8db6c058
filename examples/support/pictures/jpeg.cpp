// JPEG through libjpeg. libjpeg's error handler must not return, so ours throws.
// Each of the first three headers needs the one before.
// clang-format off
#include <cstdio>
#include <jpeglib.h>
#include <jerror.h>
// clang-format on

#include <algorithm>
#include <array>
#include <cstdlib>
#include <memory>
#include <stdexcept>

#include "support/pictures/orientation.hpp"
#include "support/pictures/picture_source.hpp"

namespace minty::examples {
namespace {

constexpr int exif_marker = JPEG_APP0 + 1;
constexpr int icc_marker = JPEG_APP0 + 2;

[[noreturn]] void fail(j_common_ptr jpeg) {
  if (jpeg->err->msg_code == JERR_OUT_OF_MEMORY) throw std::bad_alloc();
  std::array<char, JMSG_LENGTH_MAX> message{};
  jpeg->err->format_message(jpeg, message.data());
  throw std::runtime_error(std::string("bad JPEG data (") + message.data() + ")");
}

/// Where data is lost, libjpeg only warns, and makes the pixels up.
void fail_on_loss(j_common_ptr jpeg, int /*level*/) {
  for (const int loss : {JWRN_HIT_MARKER, JWRN_HUFF_BAD_CODE, JWRN_MUST_RESYNC}) {
    if (jpeg->err->msg_code == loss) fail(jpeg);
  }
}

struct JpegDecoder {
  jpeg_error_mgr errors{};
  jpeg_decompress_struct jpeg{};
  ~JpegDecoder() { jpeg_destroy_decompress(&jpeg); }
};

boolean refill_jpeg(j_decompress_ptr jpeg) {
  const std::string_view block = static_cast<PictureSource*>(jpeg->client_data)->take(stream_block);
  if (block.empty()) ERREXIT(jpeg, JWRN_JPEG_EOF);
  jpeg->src->next_input_byte = reinterpret_cast<const JOCTET*>(block.data());
  jpeg->src->bytes_in_buffer = block.size();
  return TRUE;
}

void skip_jpeg(j_decompress_ptr jpeg, long count) {
  auto left = static_cast<std::size_t>(std::max(count, 0L));
  for (; left > jpeg->src->bytes_in_buffer; refill_jpeg(jpeg)) left -= jpeg->src->bytes_in_buffer;
  jpeg->src->next_input_byte += left;
  jpeg->src->bytes_in_buffer -= left;
}

unsigned orientation_of(const jpeg_decompress_struct& jpeg) {
  for (auto* marker = jpeg.marker_list; marker != nullptr; marker = marker->next) {
    if (marker->marker != exif_marker) continue;
    if (const auto orientation = exif_orientation({marker->data, marker->data_length})) return *orientation;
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

Image decode_jpeg(Stream bytes) {
  PictureSource source(std::move(bytes));
  const auto nothing = [](j_decompress_ptr /*jpeg*/) {};
  jpeg_source_mgr reading{nullptr, 0, nothing, refill_jpeg, skip_jpeg, jpeg_resync_to_restart, nothing};
  JpegDecoder decoder;
  auto& [errors, jpeg] = decoder;
  jpeg.err = jpeg_std_error(&errors);
  errors.error_exit = fail;
  errors.emit_message = fail_on_loss;
  jpeg_create_decompress(&jpeg);
  jpeg.client_data = &source;
  jpeg.src = &reading;
  for (const int marker : {exif_marker, icc_marker}) jpeg_save_markers(&jpeg, marker, 0xFFFF);
  jpeg_read_header(&jpeg, TRUE);
  if (jpeg.num_components != 1 && jpeg.num_components != 3) {
    throw std::runtime_error("it is a CMYK or other multi-ink JPEG; save it as RGB or grey");
  }

  source.expect(jpeg.image_height, jpeg.image_width);
  const unsigned orientation = orientation_of(jpeg);
  Image image(0, jpeg.image_width, static_cast<std::size_t>(jpeg.num_components));
  image.icc_profile = icc_profile(jpeg);

  // Memory follows the rows that are really there, and not the header's claim.
  jpeg_start_decompress(&jpeg);
  std::vector<JSAMPLE> line(image.width * image.channels);
  for (; image.height < jpeg.image_height; ++image.height) {
    JSAMPROW start = line.data();
    jpeg_read_scanlines(&jpeg, &start, 1);
    image.samples.insert(image.samples.end(), line.begin(), line.end());
  }
  image.samples.shrink_to_fit();
  return turned_upright(std::move(image), orientation);
}

}  // namespace minty::examples
