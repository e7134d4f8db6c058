#include "support/formats/gzip.hpp"

#define ZLIB_CONST
#include <zlib.h>

#include <memory>
#include <stdexcept>

#include "support/formats/files.hpp"

namespace minty::examples {
namespace {

constexpr std::string_view gzip_magic = "\x1f\x8b";

class Inflater {
 public:
  explicit Inflater(Stream source) : source_(std::move(source)) {
    if (inflateInit2(&state_, 16 + MAX_WBITS) != Z_OK) throw std::runtime_error("zlib cannot start");
  }
  Inflater(const Inflater&) = delete;
  Inflater& operator=(const Inflater&) = delete;
  ~Inflater() { inflateEnd(&state_); }

  bool append_to(std::string& out) {
    if (state_.avail_in < gzip_magic.size()) {
      packed_.erase(0, packed_.size() - state_.avail_in);
      fill(source_, packed_, gzip_magic.size());
      state_.next_in = reinterpret_cast<const Bytef*>(packed_.data());
      state_.avail_in = static_cast<uInt>(packed_.size());
    }
    if (code_ == Z_STREAM_END) {
      // A file may hold several gzip members, one after the other.
      if (!std::string_view(packed_).substr(packed_.size() - state_.avail_in).starts_with(gzip_magic))
        return false;
      inflateReset(&state_);
    }
    out.resize(out.size() + stream_block);
    state_.next_out = reinterpret_cast<Bytef*>(out.data() + out.size() - stream_block);
    state_.avail_out = stream_block;
    code_ = inflate(&state_, Z_NO_FLUSH);
    out.resize(out.size() - state_.avail_out);
    if (code_ == Z_BUF_ERROR) throw std::runtime_error("the gzip data end early, so the file is truncated");
    if (code_ < 0)
      throw std::runtime_error(std::string("the gzip data are damaged: ") +
                               (state_.msg != nullptr ? state_.msg : "zlib gives no cause"));
    return true;
  }

 private:
  Stream source_;
  std::string packed_;  // zlib has yet to read the last `avail_in` bytes.
  z_stream state_{};
  int code_ = Z_OK;
};

}  // namespace

Stream inflated(Stream bytes) {
  std::string front;
  fill(bytes, front, gzip_magic.size());
  const bool is_gzip = front.starts_with(gzip_magic);
  bytes = preceded(std::move(front), std::move(bytes));
  if (!is_gzip) return bytes;
  return std::bind_front(&Inflater::append_to, std::make_shared<Inflater>(std::move(bytes)));
}

std::string read_maybe_gzipped(const std::filesystem::path& path) {
  return naming_file(path, [&] {
    constexpr std::size_t most = std::size_t{8} << 30U;
    std::string text;
    fill(inflated(stream_file(path)), text, most + 1);
    if (text.size() > most) throw std::runtime_error("it holds more than 8 GiB");
    return text;
  });
}

}  // namespace minty::examples
