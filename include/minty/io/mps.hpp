// Reads linear and quadratic programs in MPS format, free or fixed. Time and memory are linear in the file.
#pragma once

#include <istream>
#include <minty/io/detail/mps_parser.hpp>

namespace minty {
namespace detail {

inline std::string read_text(std::istream& in) {
  constexpr std::size_t chunk = std::size_t{1} << 16U;
  // The limits end an endless stream, or one that is no text, before it fills the memory.
  constexpr std::size_t longest_line = std::size_t{1} << 16U;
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
      if (length > longest_line) refuse("line ", line_of(i), ": it is longer than 64 KiB");
      if (bytes[i] == 0 && !wide)
        refuse("line ", line_of(i), ": it holds binary data. Is the file compressed?");
    }
  }
  require(!in.bad(), "line ", line_of(bytes.size()), ": the stream failed");
  return decode_text(std::move(bytes));
}

}  // namespace detail

/// Throws std::invalid_argument with the line and the cause. It refuses binary data, a line of more than 64
/// KiB and a file of more than 4 GiB as soon as it meets them.
inline MpsFile read_mps(std::istream& in) {
  const std::string text = detail::read_text(in);
  detail::MpsParser free(text, false);
  if (free.builder().fault.empty()) return std::move(free.builder().file);
  // Only the fixed format can have spaces in a name. The reading that gets further is taken to be the one
  // meant.
  detail::MpsParser fixed(text, true);
  detail::MpsBuilder& further = fixed.builder().fault.empty() || fixed.builder().line > free.builder().line
                                    ? fixed.builder()
                                    : free.builder();
  detail::require(further.fault.empty(), "line ", further.line, ": ", std::string_view(further.fault));
  return std::move(further.file);
}

}  // namespace minty
