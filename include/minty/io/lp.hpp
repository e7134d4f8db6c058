// Reads linear and quadratic programs in CPLEX's LP format. Time and memory are linear in the file.
#pragma once

#include <minty/io/detail/lp_parser.hpp>
#include <minty/io/detail/read_text.hpp>

namespace minty {

/// Throws std::invalid_argument with the line and the cause. It refuses binary data, a line of more than 64
/// MiB and a file of more than 4 GiB as soon as it meets them.
inline MpsFile read_lp(std::istream& in) {
  const std::string text = detail::read_text(in, detail::Lines::whole_vectors);
  return std::move(detail::LpParser(text).file());
}

}  // namespace minty
