#include "support/formats/gzip.hpp"

#define ZLIB_CONST
#include <zlib.h>

#include <algorithm>
#include <memory>
#include <stdexcept>

#include "support/formats/files.hpp"

namespace minty::examples {

std::string read_maybe_gzipped(const std::filesystem::path& path) {
  constexpr std::string_view magic = "\x1f\x8b";
  constexpr std::size_t most = std::size_t{8} << 30U;
  constexpr std::size_t chunk = std::size_t{1} << 20U;
  std::string packed = read_file(path);
  if (!packed.starts_with(magic)) return packed;

  const auto fail = [&](const std::string& cause) { throw std::runtime_error(path.string() + ": " + cause); };
  z_stream stream{};
  if (inflateInit2(&stream, 16 + MAX_WBITS) != Z_OK) fail("zlib cannot start");
  const std::unique_ptr<z_stream, decltype(&inflateEnd)> closer(&stream, inflateEnd);
  std::string text;
  for (std::string_view rest = packed;;) {
    if (text.size() > most) fail("it inflates to more than 8 GiB");
    const std::size_t offered = std::min(rest.size(), chunk);
    text.resize(text.size() + chunk);
    stream.next_in = reinterpret_cast<const Bytef*>(rest.data());
    stream.avail_in = static_cast<uInt>(offered);
    stream.next_out = reinterpret_cast<Bytef*>(text.data() + text.size() - chunk);
    stream.avail_out = static_cast<uInt>(chunk);
    const int code = inflate(&stream, Z_NO_FLUSH);
    text.resize(text.size() - stream.avail_out);
    rest.remove_prefix(offered - stream.avail_in);
    // A file may hold several gzip members, one after the other.
    if (code == Z_STREAM_END && !rest.starts_with(magic)) return text;
    if (code == Z_STREAM_END) inflateReset(&stream);
    if (code == Z_BUF_ERROR) fail("the gzip data end early, so the file is truncated");
    if (code < 0)
      fail(std::string("the gzip data are damaged: ") +
           (stream.msg != nullptr ? stream.msg : "zlib gives no cause"));
  }
}

}  // namespace minty::examples
