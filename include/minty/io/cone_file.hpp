// What a file of a cone program holds.
#pragma once

#include <minty/problems/cone_constraint.hpp>
#include <string>
#include <vector>

namespace minty {

struct ConeFile {
  /// The objective, the bounds and the linear rows.
  Model model;
  /// One with all other cones, or none.
  std::vector<ConeConstraint> constraints;
  /// Where the program is not quite what the file says. Each kind is reported once, with its first line.
  std::vector<std::string> warnings;
};

}  // namespace minty
