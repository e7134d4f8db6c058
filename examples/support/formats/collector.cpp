#include "support/formats/collector.hpp"

#include <minty/io/detail/text.hpp>
#include <stdexcept>
#include <utility>

namespace minty::examples {

bool is_missing(std::string_view cell) {
  const auto is = [&](auto... words) { return (detail::spells(cell, words) || ...); };
  return is("", "NA", "N/A", "#N/A", "NAN", "NULL", "?");
}

std::string folded(std::string_view label) {
  std::string text;
  for (std::size_t i = 0; i < label.size(); ++i) {
    char32_t code = static_cast<unsigned char>(label[i]);
    const bool is_pair = code >= 0xc2 && code < 0xe0 && i + 1 < label.size();
    if (code >= 0x80 && !is_pair) {
      text += label[i];
      continue;
    }
    if (is_pair) code = (code & 0x1fU) << 6U | (static_cast<unsigned char>(label[++i]) & 0x3fU);
    const auto among = [&](char32_t first, char32_t last) { return code >= first && code <= last; };
    if (among('A', 'Z') || among(U'À', U'Þ') || among(U'Α', U'Ω') || among(U'А', U'Я')) code += 'a' - 'A';
    if (code == '\t' || code == U'\u00a0') code = ' ';
    if (code != ' ' || !text.ends_with(' ')) detail::append_utf8(text, code);
  }
  return text;
}

void Collector::Words::add(std::string_view word, bool keeps) {
  if (seen.size() < 3 && std::ranges::find(seen, word) == seen.end()) seen.emplace_back(word);
  if (keeps) is_first.push_back(word == seen[0]);
}

void Collector::end_sample(std::string_view word, std::optional<double> number) {
  all_numbers_ = all_numbers_ && number;
  if (!has_many_words()) {
    spellings_.add(word, keeps_);
    words_.add(folded(word), keeps_);
    if (classes_.size() < words_.seen.size()) classes_.emplace_back(word);
  }
  if (number && levels_.size() <= Dataset::most_levels) levels_.insert(*number);
  if (keeps_) {
    if (std::max(values_.size(), starts_.size()) > std::numeric_limits<int>::max())
      throw std::runtime_error("there are more than 2^31 values");
    starts_.push_back(static_cast<int>(values_.size()));
    targets_.push_back(number.value_or(0));
  }
  keeps_ = share_.has(++samples_);
}

bool Collector::has_two_words() const {
  const auto is_number = [](std::string_view word) { return detail::parse_number(word).has_value(); };
  const std::vector<std::string>& words = labels().seen;
  return !all_numbers_ && words.size() == 2 && std::ranges::none_of(words, is_missing) &&
         !std::ranges::all_of(words, is_number);
}

void Collector::renumber(const std::function<int(int)>& column_of) {
  std::size_t entry = 0;
  std::size_t kept = 0;
  for (int& end : starts_) {
    for (; entry < static_cast<std::size_t>(end); ++entry) {
      indices_[kept] = column_of(indices_[entry]);
      values_[kept] = values_[entry];
      if (indices_[kept] >= 0) ++kept;
    }
    end = static_cast<int>(kept);
  }
  indices_.resize(kept);
  values_.resize(kept);
}

Dataset Collector::finish(int width, const std::function<int(int)>& column_of) && {
  Dataset data;
  data.samples = samples_;
  if (has_two_words()) {
    const bool first_is_later = labels().seen[0] > labels().seen[1];
    std::ranges::transform(labels().is_first, targets_.begin(),
                           [&](bool is_first) { return is_first == first_is_later ? 1 : -1; });
    data.classes = classes_.size() == 2 ? classes_ : spellings_.seen;
    if (first_is_later) std::ranges::reverse(data.classes);
    if (classes_.size() == 1)
      data.notes.push_back("the only labels are " + detail::quoted(data.classes[0]) + " and " +
                           detail::quoted(data.classes[1]) + ", so they are taken for two classes");
  } else {
    data.levels = std::move(levels_);
  }
  if (column_of) renumber(column_of);
  data.targets = Eigen::Map<const Eigen::VectorXd>(targets_.data(), std::ssize(targets_));
  // Assigning a Map would reserve two entries for each feature, however few are used.
  data.features.resize(std::ssize(targets_), width);
  data.features.resizeNonZeros(std::ssize(values_));
  std::ranges::copy(starts_, data.features.outerIndexPtr());
  // The indices are freed before the values are copied, which lowers the peak.
  std::ranges::copy(std::exchange(indices_, {}), data.features.innerIndexPtr());
  std::ranges::copy(values_, data.features.valuePtr());
  return data;
}

}  // namespace minty::examples
