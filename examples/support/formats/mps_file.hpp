// An MPS file by its name.
#pragma once

#include <minty/io/mps.hpp>

#include "support/formats/model_file.hpp"

namespace minty::examples {

inline MpsFile read_mps_file(const std::filesystem::path& path) { return read_model_file(path, read_mps); }

}  // namespace minty::examples
