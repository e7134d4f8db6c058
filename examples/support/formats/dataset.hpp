// Samples for a fit, and their files.
#pragma once

#include <Eigen/SparseCore>
#include <set>
#include <vector>

#include "support/formats/text.hpp"

namespace minty::examples {

/// The samples that one of several processes keeps: every `count`-th, from `first`.
struct Share {
  Eigen::Index first = 0;
  Eigen::Index count = 1;

  bool has(Eigen::Index sample) const { return sample % count == first; }
};

/// The features and the targets are those of a share. The rest is of the whole file.
struct Dataset {
  static constexpr std::size_t most_levels = 100;

  Eigen::SparseMatrix<double, Eigen::RowMajor> features;  ///< One row for each sample.
  Eigen::VectorXd targets;
  std::vector<std::string> names;    ///< Of the features. Empty where the file has none.
  std::vector<std::string> classes;  ///< Where the targets are two words, they stand for −1 and +1.
  std::set<double> levels;           ///< Otherwise the values that they take, up to one more than the most.

  Dataset() = default;
  /// Eigen 3.4 would copy the features.
  Dataset(Dataset&& other) noexcept
      : targets(std::move(other.targets)),
        names(std::move(other.names)),
        classes(std::move(other.classes)),
        levels(std::move(other.levels)) {
    features.swap(other.features);
  }
};

/// Reads LIBSVM or CSV, plain or gzipped, whatever the file's name. `target` is the name of a CSV column, or
/// its number from 1; empty, it is the last. An error names the file and the place in it. Every sample is
/// checked, so all shares get the same error.
Dataset read_dataset(const std::filesystem::path& path, const std::string& target = "", Share share = {});

Dataset parse_dataset(const Text& text, const std::string& target, Share share);

/// Lines of "label index:value ...", with indices from 1, or from 0 if any is 0.
Dataset parse_libsvm(const Text& text, Share share = {});

Dataset parse_table(const Text& text, const std::string& target, Share share);

}  // namespace minty::examples
