// Any program of the benchmarks by its file's name.
#pragma once

#include "support/formats/cone_file.hpp"
#include "support/formats/mps_file.hpp"

namespace minty::bench {

inline bool is_sdpa(const std::filesystem::path& path) {
  return path.filename().string().find(".dat-s") != std::string::npos;
}

/// What is not named NAME.cbf or NAME.dat-s, gzipped or not, is taken for MPS.
inline ConeFile read_program(const std::filesystem::path& path) {
  if (is_sdpa(path) || path.filename().string().find(".cbf") != std::string::npos)
    return examples::read_cone_file(path);
  return {examples::read_mps_file(path).model, {}, {}};
}

}  // namespace minty::bench
