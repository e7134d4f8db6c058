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

/// What the user says of a file. A column is given by its name, or by its number from 1, with or without @.
struct Reading {
  std::string target;             ///< Empty, it is the last column that is not dropped.
  std::vector<std::string> drop;  ///< In a LIBSVM file, indices.
  std::optional<bool> header;     ///< Whether a table has one. Left out, the cells decide.
  bool keep_index = false;        ///< Row names are a feature like any other.
  std::optional<char> decimal;    ///< The decimal mark of a table. Left out, the cells decide.
};

/// What is known of the whole file, whichever share is kept.
struct Contents {
  static constexpr std::size_t most_levels = 100;

  Eigen::Index samples = 0;
  std::vector<std::string> names;    ///< Of the features of a table.
  std::vector<int> positions;        ///< Of those of a LIBSVM file, from 0. Only those that occur are kept.
  int width = 0;                     ///< How many positions there are, up to the last in the file.
  std::vector<std::string> classes;  ///< Where the targets are two words, they stand for −1 and +1.
  std::set<double> levels;           ///< Otherwise the values that they take, up to one more than the most.

  // For the user to read.
  std::string columns;             ///< Those of the features, briefly.
  std::string target;              ///< That of the target.
  std::vector<std::string> notes;  ///< Which reading was taken, where the file allows two.
};

/// One row for each sample.
using Features = Eigen::SparseMatrix<double, Eigen::RowMajor>;

/// The features and the targets are those of a share.
struct Dataset : Contents {
  Features features;
  Eigen::VectorXd targets;

  Dataset() = default;
  /// Eigen 3.4 would copy the features.
  Dataset(Dataset&& other) noexcept : Contents(static_cast<Contents&&>(other)) {
    features.swap(other.features);
    targets.swap(other.targets);
  }
};

/// Reads LIBSVM or CSV, plain or gzipped, whatever the file's name. An error names the file and the place in
/// it. Every sample is checked, so all shares get the same error.
Dataset read_dataset(const std::filesystem::path& path, const Reading& reading = {}, Share share = {});

Dataset parse_dataset(const Text& text, const Reading& reading, Share share);

/// Lines of "label index:value ...", with indices from 1, or from 0 if any is 0.
Dataset parse_libsvm(const Text& text, Share share = {}, const std::vector<std::string>& drop = {});

Dataset parse_table(const Text& text, const Reading& reading, Share share);

/// "a, b, c", with the middle of a long list left out.
std::string brief_list(std::size_t count, const std::function<std::string(std::size_t)>& item);

}  // namespace minty::examples
