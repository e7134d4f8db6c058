// Takes the samples of a file one by one. It keeps those of a share, and of the others only what decides the
// classes.
#pragma once

#include <optional>

#include "support/formats/dataset.hpp"

namespace minty::examples {

/// Whether a cell is empty, or one of the usual words for that.
bool is_missing(std::string_view cell);

/// In lower case, for the Latin, Greek and Russian alphabets, and with single spaces.
std::string folded(std::string_view label);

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

  /// Whether any target is a finite number.
  bool has_numbers() const { return !levels_.empty(); }

  /// Whether the targets are two classes, and not just two numbers.
  bool has_two_words() const;

  /// Whether no further sample can make them that.
  bool has_many_words() const { return words_.seen.size() > 2; }

  /// Every target must be a number, unless there are two words. `column_of` gives each index its place among
  /// `width` columns, in the same order, or −1 to leave it out.
  Dataset finish(int width, const std::function<int(int)>& column_of = {}) &&;

 private:
  struct Words {
    std::vector<std::string> seen;  // The first three that differ, of all samples.
    std::vector<bool> is_first;     // For each sample of the share.

    void add(std::string_view word, bool keeps);
  };

  /// Labels that differ only in their case are one, unless there are no others, as with A and a.
  const Words& labels() const {
    return spellings_.seen.size() == 2 && words_.seen.size() == 1 ? spellings_ : words_;
  }

  void renumber(const std::function<int(int)>& column_of);

  Share share_;
  bool keeps_;
  Eigen::Index samples_ = 0;

  std::vector<int> starts_{0};
  std::vector<int> indices_;
  std::vector<double> values_;
  std::vector<double> targets_;
  Words spellings_;
  Words words_;  // Folded.

  // Of all samples.
  bool all_numbers_ = true;
  std::vector<std::string> classes_;  // Each of the words, as it was first spelled.
  std::set<double> levels_;
};

}  // namespace minty::examples
