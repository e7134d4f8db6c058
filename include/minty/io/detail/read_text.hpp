// A whole stream as text.
#pragma once

#include <cstdint>
#include <istream>
#include <minty/core/detail/error.hpp>
#include <minty/io/detail/text.hpp>

namespace minty::detail {

enum class Lines { short_only, whole_vectors };

inline std::string read_text(std::istream& in, Lines lines) {
  constexpr std::size_t chunk = std::size_t{1} << 16U;
  // The limits end an endless stream, or one that is no text, before it fills the memory.
  const std::size_t longest_line = std::size_t{1} << (lines == Lines::short_only ? 16U : 26U);
  const std::string_view longest_name = lines == Lines::short_only ? "64 KiB" : "64 MiB";
  constexpr std::uint64_t longest_file = std::uint64_t{1} << 32U;
  require(static_cast<bool>(in), "the stream cannot be read");
  std::string bytes;
  std::size_t length = 0;  // Of the line so far.
  const auto line_of = [&](std::size_t end) {
    return 1 + std::count(bytes.data(), bytes.data() + end, '\n');
  };
  while (in) {
    const std::size_t start = bytes.size();
    require(start < longest_file, "the file has more than 4 GiB");
    bytes.resize(start + chunk);
    in.read(bytes.data() + start, chunk);
    bytes.resize(start + static_cast<std::size_t>(in.gcount()));
    const bool wide = is_utf16(bytes);
    for (std::size_t i = start; i < bytes.size(); ++i) {
      length = bytes[i] == '\n' || bytes[i] == '\r' ? 0 : length + 1;
      if (length > longest_line) refuse("line ", line_of(i), ": it is longer than ", longest_name);
      if (bytes[i] == 0 && !wide)
        refuse("line ", line_of(i), ": it holds binary data. Is the file compressed?");
    }
  }
  require(!in.bad(), "line ", line_of(bytes.size()), ": the stream failed");
  return decode_text(std::move(bytes));
}

}  // namespace minty::detail
