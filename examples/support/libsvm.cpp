#include <algorithm>
#include <charconv>
#include <cmath>
#include <stdexcept>
#include <utility>

#include "support/dataset.hpp"

namespace minty::examples {
namespace {

constexpr int most_features = 100'000'000;

/// Cuts the text up to the first of `separators` from the front of `rest`.
std::string_view take(std::string_view& rest, std::string_view separators) {
  const std::string_view head = rest.substr(0, rest.find_first_of(separators));
  rest.remove_prefix(
      std::min(head.size() + (rest.substr(head.size()).starts_with("\r\n") ? 2 : 1), rest.size()));
  return head;
}

template <class Number>
bool parse(std::string_view word, Number& value) {
  if (word.starts_with('+')) word.remove_prefix(1);
  const auto [end, error] = std::from_chars(word.data(), word.data() + word.size(), value);
  return error == std::errc() && end == word.data() + word.size() &&
         std::isfinite(static_cast<double>(value));
}

}  // namespace

Dataset parse_libsvm(std::string_view text) {
  std::vector<double> targets;
  std::vector<double> values;
  std::vector<int> columns;
  std::vector<int> starts{0};
  std::vector<std::pair<int, double>> row;
  for (std::size_t number = 1; !text.empty(); ++number) {
    std::string_view line = take(text, "\r\n");
    line = line.substr(0, line.find('#'));
    const auto fail = [&](std::string_view word, const std::string& cause) {
      throw std::runtime_error("line " + std::to_string(number) + ": \"" + std::string(word.substr(0, 40)) +
                               "\" " + cause);
    };
    row.clear();
    bool has_label = false;
    while (!line.empty()) {
      const std::string_view word = take(line, " \t");
      if (word.empty() || word.starts_with("qid:")) continue;
      if (!std::exchange(has_label, true)) {
        if (!parse(word, targets.emplace_back())) fail(word, "is no finite number, as a label must be");
        continue;
      }
      std::string_view value = word;
      auto& entry = row.emplace_back();
      if (!parse(take(value, ":"), entry.first) || !parse(value, entry.second))
        fail(word, "is not index:value, with a finite value");
      if (entry.first < 0 || entry.first > most_features) fail(word, "has an index outside 0 to 100,000,000");
    }
    if (!has_label) continue;
    std::sort(row.begin(), row.end());
    for (std::size_t i = 0; i < row.size(); ++i) {
      if (i > 0 && row[i].first == row[i - 1].first)
        fail(std::to_string(row[i].first), "is an index that appears twice");
      columns.push_back(row[i].first);
      values.push_back(row[i].second);
    }
    if (columns.size() > std::numeric_limits<int>::max())
      throw std::runtime_error("there are more than 2^31 values");
    starts.push_back(static_cast<int>(columns.size()));
  }
  if (targets.empty()) throw std::runtime_error("there are no samples");

  if (std::find(columns.begin(), columns.end(), 0) == columns.end()) {
    for (int& column : columns) --column;
  }
  const int width = columns.empty() ? 0 : *std::max_element(columns.begin(), columns.end()) + 1;
  Dataset data;
  data.targets = Eigen::Map<const Eigen::VectorXd>(targets.data(), std::ssize(targets));
  data.features = Eigen::Map<const decltype(data.features)>(std::ssize(targets), width, std::ssize(values),
                                                            starts.data(), columns.data(), values.data());
  return data;
}

}  // namespace minty::examples
