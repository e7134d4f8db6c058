// A program's file by its name, through one of the library's readers.
#pragma once

#include <sstream>

#include "support/formats/gzip.hpp"

namespace minty::examples {

/// Plain or gzipped. An error names the file.
auto read_model_file(const std::filesystem::path& path,
                     const std::invocable<std::istringstream&> auto& read) {
  std::istringstream text(read_maybe_gzipped(path));
  try {
    return read(text);
  } catch (const std::invalid_argument& error) {
    throw std::runtime_error(path.string() + ":" +
                             std::string(error.what()).substr(std::string_view("minty:").size()));
  }
}

}  // namespace minty::examples
