// Reads cone programs in the Conic Benchmark Format.
#pragma once

#include <minty/io/cone_file.hpp>
#include <minty/io/detail/cbf_parser.hpp>
#include <minty/io/detail/read_text.hpp>

namespace minty {

/// The variables are those of VAR, then each matrix of PSDVAR, `packed`, and then any that its cones need.
/// Throws std::invalid_argument with the line and the cause.
inline ConeFile read_cbf(std::istream& in) {
  const std::string text = detail::read_text(in, detail::Lines::short_only);
  return detail::CbfParser(text).parse();
}

}  // namespace minty
