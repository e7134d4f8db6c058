// Reads semidefinite programs in the sparse SDPA format.
#pragma once

#include <minty/io/cone_file.hpp>
#include <minty/io/detail/read_text.hpp>
#include <minty/io/detail/sdpa_parser.hpp>

namespace minty {

/// min cᵀx, with Σ x_i F_i − F₀ ⪰ 0. The diagonal blocks become the model's rows.
/// Throws std::invalid_argument with the line and the cause.
inline ConeFile read_sdpa(std::istream& in) {
  return detail::SdpaParser(detail::read_text(in, detail::Lines::whole_vectors)).parse();
}

}  // namespace minty
