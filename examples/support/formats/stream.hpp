// Bytes that come a block at a time.
#pragma once

#include <functional>
#include <string>
#include <string_view>

namespace minty::examples {

/// Each call appends some more bytes, or returns false at the end.
using Stream = std::function<bool(std::string&)>;

inline constexpr std::size_t stream_block = std::size_t{1} << 16U;

/// It borrows the bytes.
inline Stream stream_of(std::string_view rest, std::size_t block = stream_block) {
  return [rest, block](std::string& out) mutable {
    const std::string_view front = rest.substr(0, block);
    rest.remove_prefix(front.size());
    out += front;
    return !front.empty();
  };
}

/// Appends until `bytes` has that size, or the stream ends.
inline void fill(const Stream& stream, std::string& bytes, std::size_t size) {
  while (bytes.size() < size && stream(bytes)) continue;
}

/// Puts back what was read to tell the format.
inline Stream preceded(std::string front, Stream rest) {
  return [front = std::move(front), rest = std::move(rest)](std::string& out) mutable {
    if (front.empty()) return rest(out);
    out += front;
    front.clear();
    return true;
  };
}

}  // namespace minty::examples
