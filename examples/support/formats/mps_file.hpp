// A file in MPS or LP format by its name.
#pragma once

#include <minty/io/lp.hpp>
#include <minty/io/mps.hpp>

#include "support/formats/model_file.hpp"

namespace minty::examples {

/// The contents tell the format.
inline MpsFile read_mps_file(const std::filesystem::path& path) {
  return stream_model_file(path, [](std::string_view front, std::istream& whole) {
    return detail::starts_like_lp(front) ? read_lp(whole) : read_mps(whole);
  });
}

}  // namespace minty::examples
