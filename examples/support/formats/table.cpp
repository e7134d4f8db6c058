// From the cells of a sheet to samples.
#include <minty/io/detail/text.hpp>
#include <stdexcept>

#include "support/formats/collector.hpp"
#include "support/formats/layout.hpp"

namespace minty::examples {
namespace {

struct Table : Layout {
  std::string name(std::size_t column) const {
    return column < header.size() && !header[column].empty() ? detail::quoted(header[column]) : "";
  }

  std::string title(std::size_t column) const {
    return "column " + std::to_string(column + 1) + (name(column).empty() ? "" : " (" + name(column) + ")");
  }

  static std::string_view cell(const Record& record, std::size_t column) {
    return column < record.cells.size() ? std::string_view(record.cells[column]) : "";
  }

  std::string place(const Record& record, std::size_t column) const {
    return "row " + std::to_string(record.row) + ", " + title(column);
  }

  std::string no_number(const Record& record, std::size_t column) const {
    const std::string_view text = cell(record, column);
    const char* cause = is_missing(text) ? " stands for a missing value" : " is not a finite number";
    return place(record, column) + ": " +
           (text.empty() ? "the value is missing" : detail::quoted(text) + cause) +
           (header.empty() && record.row == first_row ? ". If this row holds names, give --header" : "");
  }

  double number(const Record& record, std::size_t column) const {
    if (const std::optional<double> value = number_in(cell(record, column), decimal)) return *value;
    throw std::runtime_error(no_number(record, column) + ". To leave the column out, give --drop @" +
                             std::to_string(column + 1));
  }

  std::optional<std::size_t> numbered(std::string_view word) const {
    std::size_t number = 0;
    const char* end = std::from_chars(word.data(), word.data() + word.size(), number).ptr;
    if (end != word.data() + word.size() || number < 1 || number > width) return std::nullopt;
    return number - 1;
  }

  /// The column that the value of a flag stands for. A name comes before a number.
  std::size_t find(const std::string& flag, const std::string& word) {
    const auto is_named = [&](const std::string& own) {
      return own == word || (&own == header.data() && (word == "# " + own || word == "#" + own));
    };
    const std::optional<std::size_t> by_number = numbered(word.substr(word.starts_with('@') ? 1 : 0));
    if (std::ranges::count_if(header, is_named) > 1)
      throw std::runtime_error("several columns are named " + detail::quoted(word) + "; give a number");
    if (const auto found = std::ranges::find_if(header, is_named); found != header.end()) {
      const auto column = static_cast<std::size_t>(found - header.begin());
      if (by_number && *by_number != column)
        notes.push_back(flag + " " + word + " is taken for the name of column " + std::to_string(column + 1) +
                        ". For column " + word + ", give " + flag + " @" + word);
      return column;
    }
    if (by_number) return *by_number;
    if (std::ranges::count(aliases, word) == 1)
      return static_cast<std::size_t>(std::ranges::find(aliases, word) - aliases.begin());
    const std::string names =
        brief_list(header.size(), [&](std::size_t j) { return detail::quoted(header[j]); });
    throw std::runtime_error(flag + " is " + detail::quoted(word) +
                             ", but must be a column's name, or a number from 1 to " + std::to_string(width) +
                             (header.empty() ? ". The table has no header" : ". The names are " + names));
  }
};

/// R and pandas save row names in first columns with no name. Once read and saved again, they have one.
std::vector<bool> index_columns(const Layout& layout) {
  std::vector<bool> is_index(layout.width);
  is_index[0] = layout.header.empty() && layout.has_row_names;
  bool leads = true;
  for (std::size_t column = 0; column < layout.header.size(); ++column) {
    const std::string& name = layout.header[column];
    is_index[column] = (leads && name.empty()) || name == "Unnamed: 0" || name.starts_with("Unnamed: 0.") ||
                       name == "...1" || (leads && name == "Unnamed: " + std::to_string(column));
    leads = leads && is_index[column];
  }
  return is_index;
}

struct Roles {
  std::size_t target = 0;
  std::vector<std::size_t> features;
};

Roles assign_roles(Table& table, const Reading& reading) {
  std::vector<bool> is_dropped(table.width);
  for (const std::string& word : reading.drop) is_dropped[table.find("--drop", word)] = true;
  Roles roles{reading.target.empty() ? table.width - 1 : table.find("--target", reading.target), {}};
  while (reading.target.empty() && roles.target > 0 && is_dropped[roles.target]) --roles.target;
  if (!reading.target.empty() && is_dropped[roles.target])
    throw std::runtime_error("--drop and --target both name " + table.title(roles.target));

  const std::vector<bool> is_index = index_columns(table);
  std::vector<std::size_t> skipped;
  for (std::size_t column = 0; column < table.width; ++column) {
    if (column == roles.target || is_dropped[column]) continue;
    (is_index[column] && !reading.keep_index ? skipped : roles.features).push_back(column);
  }
  if (roles.features.empty())
    throw std::runtime_error(std::string("no column is left for a feature") +
                             (skipped.empty() ? "" : ". To fit the row names, give --keep-index"));
  if (!skipped.empty())
    table.notes.push_back(brief_list(skipped.size(), [&](std::size_t i) { return table.title(skipped[i]); }) +
                          ": taken for row names, and left out. To fit them, give --keep-index");
  return roles;
}

void describe(const Table& table, const Roles& roles, Contents& contents) {
  // With no header, x1 is the first column beside the target, whichever are dropped.
  for (const std::size_t column : roles.features) {
    contents.names.push_back(table.header.empty()
                                 ? "x" + std::to_string(column + (column < roles.target ? 1 : 0))
                                 : table.header[column]);
  }
  const auto label = [&](std::size_t column) {
    return table.name(column).empty() ? std::to_string(column + 1) : table.name(column);
  };
  contents.columns =
      brief_list(roles.features.size(), [&](std::size_t j) { return label(roles.features[j]); });
  contents.target = label(roles.target);
  contents.notes.insert(contents.notes.begin(), table.notes.begin(), table.notes.end());
}

}  // namespace

Dataset parse_table(const Text& text, const Reading& reading, Share share) {
  Table table{find_layout(text, find_dialect(text, reading.decimal), reading.header)};
  if (table.width < 2)
    throw std::runtime_error("there is one column, but a fit needs a target and a feature");
  const Roles roles = assign_roles(table, reading);

  Collector samples(share);
  std::string bad_target;
  for (Records records(text, table.delimiter); const Record* record = records.next();) {
    if (record->row < table.first_row || record->is_comment()) continue;
    const std::string_view word = Table::cell(*record, roles.target);
    if (is_missing(word)) throw std::runtime_error(table.no_number(*record, roles.target));
    if (record->cells.size() > table.width)
      throw std::runtime_error(table.place(*record, record->cells.size() - 1) +
                               ": the other rows have only " + std::to_string(table.width) + " columns");
    for (int feature = 0; const std::size_t column : roles.features) {
      if (const double value = table.number(*record, column); value != 0) samples.add_feature(feature, value);
      ++feature;
    }
    const std::optional<double> number = number_in(word, table.decimal);
    if (!number && bad_target.empty()) bad_target = table.no_number(*record, roles.target);
    samples.end_sample(word, number);
    if (!bad_target.empty() && samples.has_many_words()) {
      if (!samples.has_numbers())
        bad_target += ". Nor are there two labels, as row " + std::to_string(record->row) + " has a third, " +
                      detail::quoted(word);
      break;
    }
  }
  if (samples.empty()) throw std::runtime_error("there is a header, but there are no samples");
  if (!bad_target.empty() && !samples.has_two_words()) throw std::runtime_error(bad_target);
  Dataset data = std::move(samples).finish(static_cast<int>(roles.features.size()));
  describe(table, roles, data);
  return data;
}

}  // namespace minty::examples
