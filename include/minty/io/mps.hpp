// Reads linear and quadratic programs in MPS format, free or fixed. Time and memory are linear in the file.
#pragma once

#include <minty/io/detail/mps_parser.hpp>
#include <minty/io/detail/read_text.hpp>

namespace minty {

/// Throws std::invalid_argument with the line and the cause. It refuses binary data, a line of more than 64
/// KiB and a file of more than 4 GiB as soon as it meets them.
inline MpsFile read_mps(std::istream& in) {
  const std::string text = detail::read_text(in, detail::Lines::short_only);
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
