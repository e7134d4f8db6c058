// Text as people save it: with any line ends, a byte-order mark, or in UTF-16.
#pragma once

#include <algorithm>
#include <array>
#include <minty/io/detail/number.hpp>
#include <string>
#include <string_view>
#include <utility>

namespace minty::detail {

/// A lead byte, whose high bits count the bytes, and then six bits in each further one.
inline void append_utf8(std::string& text, char32_t code) {
  constexpr unsigned bits = 6;
  constexpr unsigned payload = 0x3f;
  constexpr unsigned continuation = 0x80;
  constexpr std::array<unsigned, 4> leads{0x00, 0xc0, 0xe0, 0xf0};
  const unsigned extra = code < 0x80 ? 0 : code < 0x800 ? 1 : code < 0x10000 ? 2 : 3;
  text += static_cast<char>(leads[extra] | code >> (bits * extra));
  for (unsigned i = extra; i > 0; --i)
    text += static_cast<char>(continuation | (code >> (bits * (i - 1)) & payload));
}

/// By its byte-order mark, or else by two ASCII characters, in which every other byte is zero.
inline bool is_utf16(std::string_view bytes) {
  return bytes.starts_with("\xff\xfe") || bytes.starts_with("\xfe\xff") ||
         (bytes.size() >= 4 && (bytes[0] == 0) != (bytes[1] == 0) && (bytes[0] == 0) == (bytes[2] == 0) &&
          (bytes[1] == 0) == (bytes[3] == 0));
}

/// UTF-16 writes a character above U+FFFF as two surrogates, with ten bits in each.
inline bool is_high_surrogate(char32_t unit) { return unit >= 0xd800 && unit <= 0xdbff; }

inline char32_t join_surrogates(char32_t high, char32_t low) {
  constexpr unsigned bits = 10;
  constexpr unsigned payload = 0x3ff;
  return 0x10000 + ((high & payload) << bits | (low & payload));
}

/// Of bytes that start a text in UTF-16.
inline bool is_big_endian(std::string_view bytes) { return bytes[0] == 0 || bytes[0] == '\xfe'; }

/// Appends the whole characters of `bytes` in UTF-8, and returns how many bytes they took.
inline std::size_t append_utf16(std::string& text, std::string_view bytes, bool big_endian) {
  const std::size_t high = big_endian ? 0 : 1;
  const auto unit = [&](std::size_t i) {
    return static_cast<char32_t>(static_cast<unsigned char>(bytes[i + high]) << 8U |
                                 static_cast<unsigned char>(bytes[i + 1 - high]));
  };
  std::size_t used = 0;
  for (; used + 1 < bytes.size(); used += 2) {
    char32_t code = unit(used);
    if (is_high_surrogate(code)) {
      if (used + 3 >= bytes.size()) break;
      code = join_surrogates(code, unit(used += 2));
    }
    append_utf8(text, code);
  }
  return used;
}

inline constexpr std::string_view byte_order_mark = "\xef\xbb\xbf";

/// UTF-16 becomes UTF-8, and a byte-order mark goes. Other bytes stay as they are.
inline std::string decode_text(std::string bytes) {
  if (is_utf16(bytes)) {
    const std::string wide = std::exchange(bytes, {});
    append_utf16(bytes, wide, is_big_endian(wide));
  }
  if (bytes.starts_with(byte_order_mark)) bytes.erase(0, byte_order_mark.size());
  return bytes;
}

/// Up to the first LF or CR. `find` is fast, but for an end that the text never uses it must be kept short.
inline std::size_t line_length(std::string_view text) {
  constexpr std::size_t stride = 256;
  for (std::size_t start = 0; start < text.size(); start += stride) {
    const std::string_view part = text.substr(start, stride);
    const std::size_t feed = part.find('\n');
    const std::size_t end = std::min(feed, part.substr(0, feed).find('\r'));
    if (end != std::string_view::npos) return start + end;
  }
  return text.size();
}

/// Cuts one line from the front of `rest`. It ends with LF, CRLF or CR.
inline std::string_view take_line(std::string_view& rest) {
  const std::size_t length = line_length(rest);
  const std::string_view line = rest.substr(0, length);
  rest.remove_prefix(std::min(rest.size(), length + (rest.substr(length).starts_with("\r\n") ? 2 : 1)));
  return line;
}

inline bool is_blank(char c) { return c == ' ' || c == '\t'; }

inline std::string_view trim(std::string_view text) {
  while (!text.empty() && is_blank(text.front())) text.remove_prefix(1);
  while (!text.empty() && is_blank(text.back())) text.remove_suffix(1);
  return text;
}

/// Cuts the first word from `rest`. It is empty if there is none.
inline std::string_view take_word(std::string_view& rest) {
  while (!rest.empty() && is_blank(rest.front())) rest.remove_prefix(1);
  const std::string_view word = rest.substr(
      0, static_cast<std::size_t>(std::find_if(rest.begin(), rest.end(), is_blank) - rest.begin()));
  rest.remove_prefix(word.size());
  return word;
}

/// A name from a file, fit for a one-line message.
inline std::string quoted(std::string_view word) {
  constexpr std::size_t longest = 60;
  std::string text(word.substr(0, longest));
  std::ranges::replace_if(
      text, [](unsigned char c) { return c < ' ' || c == '\x7f'; }, '?');
  return '"' + text + '"';
}

}  // namespace minty::detail
