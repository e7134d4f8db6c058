// What a file in MPS or LP format holds.
#pragma once

#include <minty/problems/model.hpp>
#include <string>
#include <vector>

namespace minty {

struct MpsFile {
  std::string name;
  Model model;
  std::vector<std::string> row_names;
  std::vector<std::string> column_names;
  /// Where the model is not quite what the file says. Each kind is reported once, with its first line.
  std::vector<std::string> warnings;
};

}  // namespace minty
