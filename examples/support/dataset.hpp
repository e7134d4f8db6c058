// Samples for a fit, and their files.
#pragma once

#include <Eigen/SparseCore>
#include <string>
#include <string_view>
#include <vector>

namespace minty::examples {

struct Dataset {
  Eigen::SparseMatrix<double, Eigen::RowMajor> features;  ///< One row for each sample.
  Eigen::VectorXd targets;
  std::vector<std::string> names;    ///< Of the features. Empty where the file has none.
  std::vector<std::string> classes;  ///< Where the targets are two words, they stand for −1 and +1.
};

/// Lines of "label index:value ...", with indices from 1, or from 0 if any is 0. Throws with the line number.
Dataset parse_libsvm(std::string_view text);

}  // namespace minty::examples
