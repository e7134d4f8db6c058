#include "support/formats/text.hpp"

#include <bit>
#include <memory>
#include <minty/io/detail/text.hpp>
#include <stdexcept>

#include "support/formats/files.hpp"
#include "support/formats/gzip.hpp"

namespace minty::examples {
namespace {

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
  if (is_pipe(path)) return read_file(path);
  return Text([path] { return inflated(stream_file(path)); });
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
  constexpr std::size_t longest = std::size_t{4} << 30U;
  buffer_.erase(0, std::exchange(whole_, 0));
  while (whole_ == 0) {
    const std::size_t start = buffer_.size();
    if (start > longest) throw std::runtime_error("a line is longer than 4 GiB");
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
