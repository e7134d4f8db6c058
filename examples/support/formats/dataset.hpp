// Samples for a fit, and their files.
#pragma once

#include <Eigen/SparseCore>
#include <filesystem>
#include <string>
#include <string_view>
#include <vector>

namespace minty::examples {

/// The samples that one of several processes keeps: every `count`-th, from `first`.
struct Share {
  Eigen::Index first = 0;
  Eigen::Index count = 1;

  bool has(Eigen::Index sample) const { return sample % count == first; }
  Eigen::Index size_in(Eigen::Index samples) const { return (samples - first + count - 1) / count; }
};

struct Dataset {
  Eigen::SparseMatrix<double, Eigen::RowMajor> features;  ///< One row for each sample of the share.
  Eigen::VectorXd targets;           ///< Of all samples, since the classes depend on all.
  std::vector<std::string> names;    ///< Of the features. Empty where the file has none.
  std::vector<std::string> classes;  ///< Where the targets are two words, they stand for −1 and +1.
};

/// Reads LIBSVM or CSV, plain or gzipped, whatever the file's name. `target` is the name of a CSV column, or
/// its number from 1; empty, it is the last. An error names the file and the place in it.
Dataset read_dataset(const std::filesystem::path& path, const std::string& target = "", Share share = {});

Dataset parse_dataset(std::string bytes, const std::string& target, Share share);

/// Lines of "label index:value ...", with indices from 1, or from 0 if any is 0.
Dataset parse_libsvm(std::string_view text, Share share = {});

Dataset parse_table(std::string_view text, const std::string& target, Share share);

/// Whether a cell is empty, or one of the usual words for that.
bool is_missing(std::string_view cell);

/// Takes the targets as two classes, in alphabetical order, if all of them are one of two words. Otherwise
/// returns false.
bool read_classes(const std::vector<std::string_view>& words, Dataset& data);

}  // namespace minty::examples
