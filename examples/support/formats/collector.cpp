#include "support/formats/collector.hpp"

#include <minty/io/detail/text.hpp>
#include <stdexcept>
#include <utility>

namespace minty::examples {

bool is_missing(std::string_view cell) {
  const auto is = [&](auto... words) { return (detail::spells(cell, words) || ...); };
  return is("", "NA", "N/A", "#N/A", "NAN", "NULL", "?");
}

void Collector::end_sample(std::string_view word, std::optional<double> number) {
  all_numbers_ = all_numbers_ && number;
  if (words_.size() < 3 && std::ranges::find(words_, word) == words_.end()) words_.emplace_back(word);
  if (number && levels_.size() <= Dataset::most_levels) levels_.insert(*number);
  if (keeps_) {
    if (values_.size() > std::numeric_limits<int>::max())
      throw std::runtime_error("there are more than 2^31 values");
    starts_.push_back(static_cast<int>(values_.size()));
    targets_.push_back(number.value_or(0));
    is_first_word_.push_back(word == words_[0]);
  }
  keeps_ = share_.has(++samples_);
}

bool Collector::has_two_words() const {
  const auto is_number = [](std::string_view word) { return detail::parse_number(word).has_value(); };
  return !all_numbers_ && words_.size() == 2 && std::ranges::none_of(words_, is_missing) &&
         !std::ranges::all_of(words_, is_number);
}

Dataset Collector::finish(int first_index, int width) && {
  Dataset data;
  if (has_two_words()) {
    const bool first_is_later = words_[0] > words_[1];
    std::ranges::transform(is_first_word_, targets_.begin(),
                           [&](bool is_first) { return is_first == first_is_later ? 1 : -1; });
    std::ranges::sort(words_);
    data.classes = std::move(words_);
  } else {
    data.levels = std::move(levels_);
  }
  data.targets = Eigen::Map<const Eigen::VectorXd>(targets_.data(), std::ssize(targets_));
  // Assigning a Map would reserve two entries for each feature, however few are used.
  data.features.resize(std::ssize(targets_), width);
  data.features.resizeNonZeros(std::ssize(values_));
  std::ranges::copy(starts_, data.features.outerIndexPtr());
  // The indices are freed before the values are copied, which lowers the peak.
  std::ranges::transform(std::exchange(indices_, {}), data.features.innerIndexPtr(),
                         [&](int index) { return index - first_index; });
  std::ranges::copy(values_, data.features.valuePtr());
  return data;
}

}  // namespace minty::examples
