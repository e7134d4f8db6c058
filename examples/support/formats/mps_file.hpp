// An MPS file by its name.
#pragma once

#include <minty/io/mps.hpp>
#include <sstream>

#include "support/formats/gzip.hpp"

namespace minty::examples {

/// Plain or gzipped. An error names the file.
inline MpsFile read_mps_file(const std::filesystem::path& path) {
  std::istringstream text(read_maybe_gzipped(path));
  try {
    return read_mps(text);
  } catch (const std::invalid_argument& error) {
    throw std::runtime_error(path.string() + ":" +
                             std::string(error.what()).substr(std::string_view("minty:").size()));
  }
}

}  // namespace minty::examples
