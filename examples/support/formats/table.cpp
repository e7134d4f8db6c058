// From the cells of a sheet to samples.
#include <minty/io/detail/text.hpp>
#include <stdexcept>

#include "support/formats/csv.hpp"
#include "support/formats/dataset.hpp"

namespace minty::examples {
namespace {

using Cells = std::vector<std::string>;

struct Table {
  Cells header;  // Empty if there is none.
  std::vector<Record> samples;
  std::size_t width;
  char decimal;

  std::string place(const Record& record, std::size_t column) const {
    const std::string name =
        column < header.size() && !header[column].empty() ? " (" + detail::quoted(header[column]) + ")" : "";
    return "row " + std::to_string(record.row) + ", column " + std::to_string(column + 1) + name;
  }

  static std::string_view cell(const Record& record, std::size_t column) {
    return column < record.cells.size() ? std::string_view(record.cells[column]) : "";
  }

  double number(const Record& record, std::size_t column) const {
    const std::string_view text = cell(record, column);
    if (const std::optional<double> value = number_in(text, decimal)) return *value;
    throw std::runtime_error(
        place(record, column) + ": " +
        (text.empty() ? "the value is missing" : detail::quoted(text) + " is not a finite number"));
  }
};

/// The names that pandas gives to columns that have none.
bool counts_from_zero(const Cells& cells) {
  std::size_t next = 0;
  return cells.size() >= 4 &&
         std::ranges::all_of(cells, [&](const std::string& cell) { return cell == std::to_string(next++); });
}

/// Titles come first, then perhaps a header, and then the samples. The first sample is the first record that
/// is at least half numbers, so a bad cell in it is reported like any other.
Table find_table(Sheet sheet) {
  Table table{{}, {}, usual_width(sheet.records), decimal_mark(sheet)};
  auto first = sheet.records.begin();
  for (; first != sheet.records.end(); ++first) {
    const Cells& cells = first->cells;
    const auto numbers = static_cast<std::size_t>(std::ranges::count_if(
        cells, [&](const std::string& cell) { return number_in(cell, table.decimal).has_value(); }));
    const bool gaps =
        std::ranges::any_of(cells, [](const std::string& cell) { return !cell.empty() && is_missing(cell); });
    const bool is_header = table.header.empty() && counts_from_zero(cells);
    if (!is_header && (2 * numbers >= table.width || (!table.header.empty() && (numbers > 0 || gaps)))) break;
    if (cells.size() >= table.width) table.header = cells;
  }
  table.samples.assign(std::make_move_iterator(first), std::make_move_iterator(sheet.records.end()));
  if (table.samples.empty()) throw std::runtime_error("there is no row of numbers, so there are no samples");
  table.width = std::max(table.width, table.header.size());
  return table;
}

std::size_t target_column(const Table& table, const std::string& target) {
  if (target.empty()) return table.width - 1;
  if (std::ranges::count(table.header, target) > 1)
    throw std::runtime_error("several columns are named " + detail::quoted(target) + "; give a number");
  if (const auto found = std::ranges::find(table.header, target); found != table.header.end())
    return static_cast<std::size_t>(found - table.header.begin());
  for (std::size_t column = 0; column < table.width; ++column) {
    if (target == std::to_string(column + 1)) return column;
  }
  throw std::runtime_error("--target is " + detail::quoted(target) +
                           ", but must be a column's name, or a number from 1 to " +
                           std::to_string(table.width));
}

/// R and pandas save the row numbers as a first column with no name.
bool has_row_numbers(const Table& table) {
  if (table.header.empty() || !table.header[0].empty()) return false;
  std::size_t next = table.samples[0].cells[0] == "0" ? 0 : 1;
  return std::ranges::all_of(table.samples,
                             [&](const Record& record) { return record.cells[0] == std::to_string(next++); });
}

}  // namespace

Dataset parse_table(std::string_view text, const std::string& target, Share share) {
  const Table table = find_table(split_sheet(text));
  if (table.width < 2)
    throw std::runtime_error("there is one column, but a fit needs a target and a feature");
  const std::size_t target_at = target_column(table, target);
  const std::size_t first = target_at != 0 && has_row_numbers(table) ? 1 : 0;

  Dataset data;
  std::vector<std::string_view> words;
  for (const Record& record : table.samples) {
    words.push_back(Table::cell(record, target_at));
    if (is_missing(words.back())) table.number(record, target_at);
  }
  const bool numeric = std::ranges::all_of(
      words, [&](std::string_view word) { return number_in(word, table.decimal).has_value(); });
  const bool has_classes = !numeric && read_classes(words, data);
  data.targets.conservativeResize(std::ssize(words));
  data.features.resize(share.size_in(std::ssize(words)), static_cast<Index>(table.width - first - 1));
  Index row = 0;
  for (const Record& record : table.samples) {
    if (record.cells.size() > table.width)
      throw std::runtime_error(table.place(record, record.cells.size() - 1) + ": the other rows have only " +
                               std::to_string(table.width) + " columns");
    if (share.has(row)) data.features.startVec(row / share.count);
    Index feature = 0;
    for (std::size_t column = first; column < table.width; ++column) {
      if (column == target_at) continue;
      if (const double value = table.number(record, column); value != 0 && share.has(row))
        data.features.insertBack(row / share.count, feature) = value;
      ++feature;
    }
    if (!has_classes) data.targets[row] = table.number(record, target_at);
    ++row;
  }
  data.features.finalize();
  for (std::size_t column = first; column < table.header.size(); ++column) {
    if (column != target_at) data.names.push_back(table.header[column]);
  }
  return data;
}

}  // namespace minty::examples
