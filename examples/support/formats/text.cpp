#include "support/formats/text.hpp"

#include <bit>
#include <memory>
#include <minty/io/detail/text.hpp>
#include <stdexcept>
#include <vector>

#include "support/formats/files.hpp"
#include "support/formats/gzip.hpp"

namespace minty::examples {
namespace {

constexpr std::size_t mebibyte = std::size_t{1} << 20U;
constexpr std::size_t longest_line = 64 * mebibyte;

/// The blocks of a pipe. The first are read only when asked for, so a fault in them is found at once.
class KeptPipe {
 public:
  explicit KeptPipe(Stream source) : source_(std::move(source)) {}

  bool append_block(std::size_t number, std::string& out) {
    // A long pipe is read to its end, so that an endless one meets the limit before it is parsed.
    while (source_ && (number == blocks_.size() || size_ > longest_line + mebibyte)) read_block();
    if (number == blocks_.size()) return false;
    out += blocks_[number];
    return true;
  }

 private:
  void read_block() {
    if (size_ > 1024 * mebibyte) throw std::runtime_error("a pipe may hold 1 GiB. Save more as a file");
    std::string block;
    if (!source_(block)) source_ = nullptr;
    size_ += block.size();
    if (!block.empty()) blocks_.push_back(std::move(block));
  }

  Stream source_;  // Empty after the end.
  std::vector<std::string> blocks_;
  std::size_t size_ = 0;
};

std::function<Stream()> opener_of(const std::filesystem::path& path) {
  if (!is_pipe(path)) return [path] { return stream_file(path); };
  return [pipe = std::make_shared<KeptPipe>(stream_file(path))]() -> Stream {
    return [pipe, next = std::size_t{0}](std::string& out) mutable {
      const bool more = pipe->append_block(next, out);
      next += more ? 1 : 0;
      return more;
    };
  };
}

Stream from_utf16(std::string pending, Stream rest) {
  const bool big_endian = detail::is_big_endian(pending);
  return [big_endian, pending = std::move(pending), rest = std::move(rest)](std::string& out) mutable {
    const bool more = rest(pending);
    const std::size_t used = detail::append_utf16(out, pending, big_endian);
    pending.erase(0, used);
    return more || used > 0;
  };
}

bool is_ascii(std::string_view bytes) {
  char bits = 0;
  for (const char c : bytes) bits |= c;
  return static_cast<unsigned char>(bits) < 128;
}

bool holds_utf8(const Stream& stream) {
  int pending = 0;
  for (std::string block; stream(block); block.clear()) {
    if (pending == 0 && is_ascii(block)) continue;
    for (const char c : block) {
      const int ones = std::countl_one(static_cast<unsigned char>(c));
      if ((ones == 1) != (pending > 0) || ones > 4) return false;
      pending = ones == 1 ? pending - 1 : std::max(ones - 1, 0);
    }
  }
  return pending == 0;
}

std::string from_windows_1252(std::string_view bytes) {
  constexpr std::u32string_view from_128 = U"€?‚ƒ„…†‡ˆ‰Š‹Œ?Ž??‘’“”•–—˜™š›œ?žŸ";
  std::string text;
  for (const char c : bytes) {
    const char32_t code = static_cast<unsigned char>(c);
    detail::append_utf8(text, code >= 128 && code < 160 ? from_128[code - 128] : code);
  }
  return text;
}

}  // namespace

Text::Text(std::string bytes)
    : open_([kept = std::make_shared<std::string>(std::move(bytes))] { return inflated(stream_of(*kept)); }) {
}

Text Text::of_file(const std::filesystem::path& path) {
  const std::function<Stream()> open = opener_of(path);
  Text text([open] { return inflated(open()); });
  std::string front;
  fill(open(), front, 2);
  text.is_gzipped_ = front.starts_with("\x1f\x8b");
  return text;
}

void Text::require_undamaged() const {
  if (!is_gzipped_) return;
  const Stream stream = open_();
  std::size_t size = 0;
  for (std::string block; size < 256 * mebibyte && stream(block); block.clear()) size += block.size();
}

Stream Text::decoded() const {
  Stream stream = open_();
  std::string front;
  fill(stream, front, 4);
  if (detail::is_utf16(front)) {
    stream = from_utf16(std::exchange(front, {}), std::move(stream));
    fill(stream, front, detail::byte_order_mark.size());
  }
  if (front.starts_with(detail::byte_order_mark)) front.erase(0, detail::byte_order_mark.size());
  return preceded(std::move(front), std::move(stream));
}

bool Text::is_utf8() const {
  if (!is_utf8_) is_utf8_ = holds_utf8(decoded());
  return *is_utf8_;
}

std::optional<std::string_view> Lines::next() {
  if (unread_.empty()) refill();
  if (unread_.empty()) return std::nullopt;
  return detail::take_line(unread_);
}

void Lines::refill() {
  buffer_.erase(0, std::exchange(whole_, 0));
  while (whole_ == 0) {
    const std::size_t start = buffer_.size();
    if (start > longest_line) throw std::runtime_error("a line is longer than 64 MiB");
    if (!append_block()) {
      whole_ = buffer_.size();
      break;
    }
    std::string_view block = std::string_view(buffer_).substr(start);
    if (block.ends_with('\r')) block.remove_suffix(1);  // Its LF may be yet to come.
    if (const std::size_t end = block.find_last_of("\r\n"); end != std::string_view::npos)
      whole_ = start + end + 1;
  }
  unread_ = std::string_view(buffer_).substr(0, whole_);
}

bool Lines::append_block() {
  const std::size_t start = buffer_.size();
  if (!stream_(buffer_)) return false;
  const std::string_view block = std::string_view(buffer_).substr(start);
  if (block.find('\0') != std::string_view::npos)
    throw std::runtime_error("it is not text. Save a spreadsheet as CSV");
  if (!is_ascii(block) && !text_.is_utf8()) buffer_.replace(start, block.size(), from_windows_1252(block));
  return true;
}

}  // namespace minty::examples
