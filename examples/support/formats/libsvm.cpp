#include <algorithm>
#include <minty/io/detail/text.hpp>
#include <stdexcept>
#include <utility>

#include "support/formats/dataset.hpp"

namespace minty::examples {
namespace {

constexpr int most_features = 100'000'000;

bool parse(std::string_view word, double& value) {
  value = detail::parse_number(word).value_or(infinity);
  return detail::is_finite(value);
}

bool parse_entry(std::string_view word, std::pair<int, double>& entry) {
  const auto [end, error] = std::from_chars(word.data(), word.data() + word.size(), entry.first);
  word.remove_prefix(static_cast<std::size_t>(end - word.data()));
  return error == std::errc() && word.starts_with(':') && parse(word.substr(1), entry.second);
}

std::string complaint(std::size_t line, std::string_view word, const std::string& cause) {
  return "line " + std::to_string(line) + ": " + detail::quoted(word) + " " + cause;
}

}  // namespace

Dataset parse_libsvm(std::string_view text, Share share) {
  std::vector<double> targets;
  std::vector<std::string_view> labels;
  std::string bad_label;
  std::vector<double> values;
  std::vector<int> columns;
  std::vector<int> starts{0};
  std::vector<std::pair<int, double>> row;
  int first_index = 1;
  int last_index = 0;
  for (std::size_t number = 1; !text.empty(); ++number) {
    std::string_view line = detail::take_line(text);
    line = line.substr(0, line.find('#'));
    const auto fail = [&](std::string_view word, const std::string& cause) {
      throw std::runtime_error(complaint(number, word, cause));
    };
    row.clear();
    bool has_label = false;
    while (!line.empty()) {
      const std::string_view word = detail::take_word(line);
      if (word.empty() || word.starts_with("qid:")) continue;
      if (!std::exchange(has_label, true)) {
        labels.push_back(word);
        if (word.find(':') != std::string_view::npos) fail(word, "stands where the label should");
        if (!parse(word, targets.emplace_back()) && bad_label.empty())
          bad_label = complaint(number, word, "is no finite number, and the labels are not two words");
        continue;
      }
      auto& entry = row.emplace_back();
      if (!parse_entry(word, entry)) fail(word, "is not index:value, with a finite value");
      if (entry.first < 0 || entry.first > most_features) fail(word, "has an index outside 0 to 100,000,000");
    }
    if (!has_label) continue;
    std::sort(row.begin(), row.end());
    const auto twice = std::ranges::adjacent_find(row, {}, &std::pair<int, double>::first);
    if (twice != row.end()) fail(std::to_string(twice->first), "is an index that appears twice");
    if (!row.empty()) {
      first_index = std::min(first_index, row.front().first);
      last_index = std::max(last_index, row.back().first);
    }
    if (!share.has(std::ssize(targets) - 1)) continue;
    for (const auto& [column, value] : row) {
      columns.push_back(column);
      values.push_back(value);
    }
    if (columns.size() > std::numeric_limits<int>::max())
      throw std::runtime_error("there are more than 2^31 values");
    starts.push_back(static_cast<int>(columns.size()));
  }
  if (targets.empty()) throw std::runtime_error("there are no samples");

  for (int& column : columns) column -= first_index;
  const int width = last_index - first_index + 1;
  Dataset data;
  data.targets = Eigen::Map<const Eigen::VectorXd>(targets.data(), std::ssize(targets));
  if (!bad_label.empty() && !read_classes(labels, data)) throw std::runtime_error(bad_label);
  // Assigning a Map would reserve two entries for each feature, however few are used.
  data.features.resize(std::ssize(starts) - 1, width);
  data.features.resizeNonZeros(std::ssize(values));
  std::ranges::copy(starts, data.features.outerIndexPtr());
  std::ranges::copy(columns, data.features.innerIndexPtr());
  std::ranges::copy(values, data.features.valuePtr());
  return data;
}

}  // namespace minty::examples
