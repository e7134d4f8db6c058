#include "support/formats/gzip.hpp"

#define ZLIB_CONST
#include <zlib.h>

#include <cstdint>
#include <memory>
#include <optional>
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
    if (code_ == Z_MEM_ERROR) throw std::bad_alloc();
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

/// A file that is to be held whole, and the limits on it.
class BoundedFile {
 public:
  explicit BoundedFile(const std::filesystem::path& path) : file_(stream_file(path)) {
    if (!is_pipe(path) && !is_directory(path)) size_ = file_size(path);
    require_short(size_.value_or(0));
    text_ = inflated(std::bind_front(&BoundedFile::append_packed, this));
  }
  BoundedFile(const BoundedFile&) = delete;
  BoundedFile& operator=(const BoundedFile&) = delete;

  bool append_to(std::string& out) {
    const bool more = append_counting(text_, out, unpacked_);
    require_short(unpacked_);
    refuse_bomb();
    return more;
  }

 private:
  static constexpr std::uintmax_t longest_text = std::uintmax_t{4} << 30U;
  static constexpr std::uintmax_t longest_pipe = std::uintmax_t{1} << 30U;

  static void require_short(std::uintmax_t size) {
    if (size > longest_text) throw std::runtime_error("the file has more than 4 GiB");
  }

  static bool append_counting(const Stream& stream, std::string& out, std::uintmax_t& count) {
    const std::size_t start = out.size();
    const bool more = stream(out);
    count += out.size() - start;
    return more;
  }

  bool append_packed(std::string& out) {
    const bool more = append_counting(file_, out, packed_);
    if (!size_ && packed_ > longest_pipe)
      throw std::runtime_error("a pipe may hold 1 GiB. Save more as a file");
    return more;
  }

  /// Only inflating gzip data tells their size for sure. But the text of a model shrinks far less than a
  /// hundredfold, so data that keep up such a rate are judged by it. A pipe counts as endless.
  void refuse_bomb() const {
    constexpr std::uintmax_t sample = std::uintmax_t{128} << 20U;
    if (unpacked_ < sample) return;
    const std::uintmax_t rate = unpacked_ / packed_;
    if (rate >= 100 && (!size_ || *size_ > longest_text / rate))
      throw std::runtime_error("it inflates " + std::to_string(rate) +
                               "-fold, and so heads for more than 4 GiB");
  }

  Stream file_;
  Stream text_;
  std::optional<std::uintmax_t> size_;  // A pipe has none.
  std::uintmax_t packed_ = 0;
  std::uintmax_t unpacked_ = 0;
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

Stream stream_maybe_gzipped(const std::filesystem::path& path) {
  return std::bind_front(&BoundedFile::append_to, std::make_shared<BoundedFile>(path));
}

std::string read_maybe_gzipped(const std::filesystem::path& path) {
  return naming_file(path, [&] {
    std::string text;
    fill(stream_maybe_gzipped(path), text, text.max_size());
    return text;
  });
}

}  // namespace minty::examples
