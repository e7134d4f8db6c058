// A reader of cone programs either refuses its input with a line number, or gives parts that fit together.
#pragma once

#include <cstdlib>
#include <minty/io/cone_file.hpp>
#include <sstream>

inline bool is_sound(const minty::ConeConstraint& constraint, minty::Index columns) {
  minty::Index rows = 0;
  for (const minty::Cone& cone : constraint.cones) {
    if (cone.size < 1 || !(cone.alpha > 0 && cone.alpha < 1)) return false;
    rows += cone.rows();
  }
  return constraint.A.rows() == rows && constraint.A.cols() == columns && constraint.b.size() == rows &&
         constraint.A.coeffs().allFinite() && constraint.b.allFinite();
}

inline int fuzz_cone_reader(minty::ConeFile (*read)(std::istream&), const char* data, std::size_t size) {
  std::istringstream text(std::string(data, size));
  minty::ConeFile file;
  try {
    file = read(text);
  } catch (const std::invalid_argument& error) {
    if (!std::string_view(error.what()).starts_with("minty: line ")) std::abort();
    return 0;
  }
  // It throws if the model is not sound.
  const minty::Model model = minty::detail::completed(std::move(file.model));
  for (const minty::ConeConstraint& constraint : file.constraints) {
    if (!is_sound(constraint, model.cost.size())) std::abort();
  }
  return 0;
}
