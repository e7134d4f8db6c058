// Takes the samples of a file one by one. It keeps those of a share, and of the others only what decides the
// classes.
#pragma once

#include <optional>

#include "support/formats/dataset.hpp"

namespace minty::examples {

/// Whether a cell is empty, or one of the usual words for that.
bool is_missing(std::string_view cell);

class Collector {
 public:
  explicit Collector(Share share) : share_(share), keeps_(share.has(0)) {}

  /// In rising order within a sample.
  void add_feature(int index, double value) {
    if (!keeps_) return;
    indices_.push_back(index);
    values_.push_back(value);
  }

  /// With its target as written, and as a finite number if it is one.
  void end_sample(std::string_view word, std::optional<double> number);

  bool empty() const { return samples_ == 0; }

  /// Whether the targets are two classes, and not just two numbers.
  bool has_two_words() const;

  /// Every target must be a number, unless there are two words.
  Dataset finish(int first_index, int width) &&;

 private:
  Share share_;
  bool keeps_;
  Eigen::Index samples_ = 0;

  std::vector<int> starts_{0};
  std::vector<int> indices_;
  std::vector<double> values_;
  std::vector<double> targets_;
  std::vector<bool> is_first_word_;

  // Of all samples.
  bool all_numbers_ = true;
  std::vector<std::string> words_;  // The first three that differ.
  std::set<double> levels_;
};

}  // namespace minty::examples
