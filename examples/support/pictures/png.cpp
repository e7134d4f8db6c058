// PNG through libpng. Its error handler must not return, so ours throws.
#include <png.h>

#include <algorithm>
#include <span>
#include <stdexcept>

#include "support/pictures/orientation.hpp"
#include "support/pictures/picture_source.hpp"

namespace minty::examples {
namespace {

[[noreturn]] void fail(png_structp /*png*/, const char* message) {
  throw std::runtime_error(std::string("bad PNG data (") + message + ")");
}

/// libpng warns only of what leaves the pixels whole.
void ignore(png_structp /*png*/, const char* /*message*/) {}

struct PngDecoder {
  png_structp png = png_create_read_struct(PNG_LIBPNG_VER_STRING, nullptr, fail, ignore);
  png_infop info = png_create_info_struct(png);
  ~PngDecoder() { png_destroy_read_struct(&png, &info, nullptr); }
};

struct Encoder {
  png_structp png = png_create_write_struct(PNG_LIBPNG_VER_STRING, nullptr, fail, ignore);
  png_infop info = png_create_info_struct(png);
  ~Encoder() { png_destroy_write_struct(&png, &info); }
};

void take(png_structp png, png_bytep out, std::size_t count) {
  while (count > 0) {
    const std::string_view part = static_cast<PictureSource*>(png_get_io_ptr(png))->take(count);
    if (part.empty()) png_error(png, "the file is cut short");
    out = std::copy(part.begin(), part.end(), out);
    count -= part.size();
  }
}

void append(png_structp png, png_bytep data, std::size_t count) {
  static_cast<std::string*>(png_get_io_ptr(png))->append(data, data + count);
}

/// Optimisers save grey pictures this way.
bool has_grey_palette(png_structp png, png_infop info) {
  png_colorp palette = nullptr;
  int size = 0;
  if (png_get_color_type(png, info) != PNG_COLOR_TYPE_PALETTE) return false;
  png_get_PLTE(png, info, &palette, &size);
  return std::all_of(palette, palette + size,
                     [](png_color c) { return c.red == c.green && c.red == c.blue; });
}

void read_colour_space(png_structp png, png_infop info, Image& image) {
  png_charp name = nullptr;
  int compression = 0;
  png_bytep profile = nullptr;
  png_uint_32 size = 0;
  if (png_get_iCCP(png, info, &name, &compression, &profile, &size) != 0) {
    image.icc_profile.assign(profile, profile + size);
  }
  if (double gamma = 0; png_get_gAMA(png, info, &gamma) != 0) image.gamma = gamma;
}

void write_colour_space(png_structp png, png_infop info, const Image& image) {
  png_set_benign_errors(png, 1);  // A faulty profile is dropped.
  if (!image.icc_profile.empty()) {
    png_set_iCCP(png, info, "ICC profile", PNG_COMPRESSION_TYPE_BASE, image.icc_profile.data(),
                 static_cast<png_uint_32>(image.icc_profile.size()));
  }
  if (image.gamma) png_set_gAMA(png, info, *image.gamma);
}

/// Text goes unread, as it may inflate to any size. Exif data are kept as they are, since libpng would drop
/// those with a JPEG's prefix.
void choose_chunks(png_structp png) {
  png_set_keep_unknown_chunks(png, PNG_HANDLE_CHUNK_NEVER,
                              reinterpret_cast<png_const_bytep>("tEXt\0zTXt\0iTXt"), 3);
  png_set_keep_unknown_chunks(png, PNG_HANDLE_CHUNK_ALWAYS, reinterpret_cast<png_const_bytep>("eXIf"), 1);
}

/// Memory follows the rows that are really there, and not the header's claim.
std::vector<std::vector<png_byte>> read_rows(png_structp png, png_infop info, int passes) {
  std::vector<std::vector<png_byte>> rows(png_get_image_height(png, info));
  for (int pass = 0; pass < passes; ++pass) {
    for (auto& row : rows) {
      row.resize(png_get_rowbytes(png, info));
      png_read_row(png, row.data(), nullptr);
    }
  }
  return rows;
}

/// Call it after the rows, which the Exif data may follow.
unsigned read_orientation(png_structp png, png_infop info) {
  try {
    png_read_end(png, info);
  } catch (const std::runtime_error&) {
    // The pixels are whole, whatever comes after them.
  }
  png_unknown_chunkp kept = nullptr;
  if (png_get_unknown_chunks(png, info, &kept) == 0) return 1;
  return exif_orientation({kept->data, kept->size}).value_or(1);
}

}  // namespace

Image decode_png(Stream bytes) {
  PictureSource source(std::move(bytes));
  const PngDecoder decoder;
  const auto& [png, info] = decoder;
  png_set_read_fn(png, &source, take);
  png_set_user_limits(png, PNG_UINT_31_MAX, PNG_UINT_31_MAX);  // Ours have the clearer message.
  choose_chunks(png);
  png_read_info(png, info);
  source.expect(png_get_image_height(png, info), png_get_image_width(png, info));
  png_set_expand(png);
  if (has_grey_palette(png, info)) png_set_rgb_to_gray(png, PNG_ERROR_ACTION_NONE, -1, -1);
  const int passes = png_set_interlace_handling(png);
  png_read_update_info(png, info);

  const auto rows = read_rows(png, info, passes);
  Image image(rows.size(), png_get_image_width(png, info), png_get_channels(png, info),
              png_get_bit_depth(png, info));
  read_colour_space(png, info, image);
  auto sample = image.samples.begin();
  for (const auto& row : rows) {
    for (std::size_t i = 0; i < image.width * image.channels; ++i)
      *sample++ = image.bits == 8 ? row[i] : png_get_uint_16(&row[2 * i]);
  }
  return turned_upright(std::move(image), read_orientation(png, info));
}

std::string encode_png(const Image& image) {
  const Encoder encoder;
  const auto& [png, info] = encoder;
  std::string bytes;
  png_set_write_fn(png, &bytes, append, [](png_structp /*png*/) {});
  const int type =
      (image.colours() == 3 ? PNG_COLOR_MASK_COLOR : 0) | (image.has_alpha() ? PNG_COLOR_MASK_ALPHA : 0);
  png_set_IHDR(png, info, static_cast<png_uint_32>(image.width), static_cast<png_uint_32>(image.height),
               image.bits, type, PNG_INTERLACE_NONE, PNG_COMPRESSION_TYPE_BASE, PNG_FILTER_TYPE_BASE);
  write_colour_space(png, info, image);
  png_write_info(png, info);

  std::vector<png_byte> raw;
  for (std::size_t row = 0; row < image.height; ++row) {
    raw.clear();
    for (const auto sample : std::span(image.samples).subspan(image.index(row, 0), image.index(1, 0))) {
      if (image.bits == 16) raw.push_back(static_cast<png_byte>(sample >> 8));
      raw.push_back(static_cast<png_byte>(sample));
    }
    png_write_row(png, raw.data());
  }
  png_write_end(png, nullptr);
  return bytes;
}

}  // namespace minty::examples
