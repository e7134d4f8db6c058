#include <algorithm>
#include <minty/io/detail/text.hpp>
#include <stdexcept>
#include <utility>

#include "support/formats/collector.hpp"

namespace minty::examples {
namespace {

constexpr int most_features = 100'000'000;

bool parse_entry(std::string_view word, std::pair<int, double>& entry) {
  const auto [end, error] = std::from_chars(word.data(), word.data() + word.size(), entry.first);
  word.remove_prefix(static_cast<std::size_t>(end - word.data()));
  if (error != std::errc() || !word.starts_with(':')) return false;
  entry.second = detail::parse_number(word.substr(1)).value_or(infinity);
  return detail::is_finite(entry.second);
}

std::string complaint(std::size_t line, std::string_view word, const std::string& cause) {
  return "line " + std::to_string(line) + ": " + detail::quoted(word) + " " + cause;
}

}  // namespace

Dataset parse_libsvm(const Text& text, Share share) {
  Collector samples(share);
  std::string bad_label;
  std::vector<std::pair<int, double>> row;
  int first_index = 1;
  int last_index = 0;
  Lines lines(text);
  for (std::size_t number = 1; const std::optional<std::string_view> whole = lines.next(); ++number) {
    std::string_view line = whole->substr(0, whole->find('#'));
    const auto fail = [&](std::string_view word, const std::string& cause) {
      throw std::runtime_error(complaint(number, word, cause));
    };
    row.clear();
    std::string_view label;
    while (!line.empty()) {
      const std::string_view word = detail::take_word(line);
      if (word.empty() || word.starts_with("qid:")) continue;
      if (label.empty()) {
        label = word;
        if (word.find(':') != std::string_view::npos) fail(word, "stands where the label should");
        continue;
      }
      auto& entry = row.emplace_back();
      if (!parse_entry(word, entry)) fail(word, "is not index:value, with a finite value");
      if (entry.first < 0 || entry.first > most_features) fail(word, "has an index outside 0 to 100,000,000");
    }
    if (label.empty()) continue;
    if (!std::ranges::is_sorted(row)) std::ranges::sort(row);
    const auto twice = std::ranges::adjacent_find(row, {}, &std::pair<int, double>::first);
    if (twice != row.end()) fail(std::to_string(twice->first), "is an index that appears twice");
    if (!row.empty()) {
      first_index = std::min(first_index, row.front().first);
      last_index = std::max(last_index, row.back().first);
    }
    for (const auto& [index, value] : row) samples.add_feature(index, value);
    const std::optional<double> target = detail::parse_finite(label);
    if (!target && bad_label.empty())
      bad_label = complaint(number, label, "is no finite number, and the labels are not two words");
    samples.end_sample(label, target);
  }
  if (samples.empty()) throw std::runtime_error("there are no samples");
  if (!bad_label.empty() && !samples.has_two_words()) throw std::runtime_error(bad_label);
  return std::move(samples).finish(first_index, last_index - first_index + 1);
}

}  // namespace minty::examples
