// An MPS or LP reader either refuses its input with a line number, or gives a model whose sizes fit together.
#pragma once

#include <cstdlib>
#include <minty/io/mps_file.hpp>
#include <sstream>

inline int fuzz_model_file(minty::MpsFile (&read)(std::istream&), const char* data, std::size_t size) {
  std::istringstream text(std::string(data, size));
  try {
    const minty::MpsFile file = read(text);
    const minty::Model& model = file.model;
    const bool sound = model.A.rows() == std::ssize(file.row_names) &&
                       model.A.cols() == std::ssize(file.column_names) && model.cost.allFinite() &&
                       model.A.coeffs().allFinite() && !model.row_lower.hasNaN() && !model.row_upper.hasNaN();
    if (!sound) std::abort();
  } catch (const std::invalid_argument& error) {
    if (!std::string_view(error.what()).starts_with("minty: line ")) std::abort();
  }
  return 0;
}
