#include <algorithm>
#include <minty/io/detail/text.hpp>
#include <stdexcept>
#include <utility>

#include "support/formats/collector.hpp"
#include "support/formats/index_set.hpp"

namespace minty::examples {
namespace {

constexpr int most_features = 100'000'000;

bool parse_entry(std::string_view word, std::pair<int, double>& entry) {
  const auto [end, error] = std::from_chars(word.data(), word.data() + word.size(), entry.first);
  word.remove_prefix(static_cast<std::size_t>(end - word.data()));
  if (error == std::errc::invalid_argument || !word.starts_with(':')) return false;
  if (error == std::errc::result_out_of_range) entry.first = most_features + 1;
  entry.second = detail::parse_number(word.substr(1)).value_or(infinity);
  return detail::is_finite(entry.second);
}

std::string complaint(std::size_t line, std::string_view word, const std::string& cause) {
  return "line " + std::to_string(line) + ": " + detail::quoted(word) + " " + cause;
}

/// Of a value of --drop: an index, or the name that a feature has in the output, where x1 is the first.
int dropped_index(std::string_view word, int first_index, int last_index) {
  const bool is_name = word.starts_with('x');
  const std::string_view digits = word.substr(is_name || word.starts_with('@') ? 1 : 0);
  int number = -1;
  const char* end = std::from_chars(digits.data(), digits.data() + digits.size(), number).ptr;
  const int shift = is_name ? 1 - first_index : 0;
  if (end == digits.data() + digits.size() && number >= first_index + shift && number <= last_index + shift)
    return number - shift;
  throw std::runtime_error("--drop is " + detail::quoted(word) + ", but must be an index from " +
                           std::to_string(first_index) + " to " + std::to_string(last_index));
}

}  // namespace

Dataset parse_libsvm(const Text& text, Share share, const std::vector<std::string>& drop) {
  Collector samples(share);
  IndexSet occurring;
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
    for (const auto& [index, value] : row) {
      occurring.insert(index);
      samples.add_feature(index, value);
    }
    const std::optional<double> target = detail::parse_finite(label);
    if (!target && bad_label.empty())
      bad_label = complaint(number, label, "is no finite number, and the labels are not two words");
    samples.end_sample(label, target);
    if (!bad_label.empty() && samples.has_many_words()) break;
  }
  if (samples.empty()) throw std::runtime_error("there are no samples");
  if (!bad_label.empty() && !samples.has_two_words()) throw std::runtime_error(bad_label);

  for (const std::string& word : drop) occurring.erase(dropped_index(word, first_index, last_index));
  std::vector<int> indices = occurring.number();
  if (indices.empty() && !drop.empty()) throw std::runtime_error("--drop leaves no feature");
  Dataset data = std::move(samples).finish(static_cast<int>(indices.size()),
                                           [&](int index) { return occurring.number_of(index); });
  data.columns = brief_list(indices.size(), [&](std::size_t j) { return std::to_string(indices[j]); });
  data.target = "the label";
  for (int& index : indices) index -= first_index;
  data.positions = std::move(indices);
  data.width = last_index - first_index + 1;
  return data;
}

}  // namespace minty::examples
