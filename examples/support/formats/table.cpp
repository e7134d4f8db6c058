// From the cells of a sheet to samples.
#include <minty/io/detail/text.hpp>
#include <stdexcept>

#include "support/formats/collector.hpp"
#include "support/formats/csv.hpp"

namespace minty::examples {
namespace {

using Cells = std::vector<std::string>;

struct Table : Dialect {
  Cells header;           // Empty if there is none.
  std::size_t first_row;  // Of the samples.

  /// Visits them for as long as `visit` returns true.
  bool all_samples(const Text& text, const std::predicate<const Record&> auto& visit) const {
    for (Records records(text, delimiter); const Record* record = records.next();) {
      if (record->row >= first_row && !visit(*record)) return false;
    }
    return true;
  }

  std::string place(const Record& record, std::size_t column) const {
    const std::string name =
        column < header.size() && !header[column].empty() ? " (" + detail::quoted(header[column]) + ")" : "";
    return "row " + std::to_string(record.row) + ", column " + std::to_string(column + 1) + name;
  }

  static std::string_view cell(const Record& record, std::size_t column) {
    return column < record.cells.size() ? std::string_view(record.cells[column]) : "";
  }

  std::string no_number(const Record& record, std::size_t column) const {
    const std::string_view text = cell(record, column);
    return place(record, column) + ": " +
           (text.empty() ? "the value is missing" : detail::quoted(text) + " is not a finite number");
  }

  double number(const Record& record, std::size_t column) const {
    if (const std::optional<double> value = number_in(cell(record, column), decimal)) return *value;
    throw std::runtime_error(no_number(record, column));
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
Table find_table(const Text& text) {
  Table table{find_dialect(text), {}, 0};
  for (Records records(text, table.delimiter); const Record* record = records.next();) {
    const Cells& cells = record->cells;
    const auto numbers = static_cast<std::size_t>(std::ranges::count_if(
        cells, [&](const std::string& cell) { return number_in(cell, table.decimal).has_value(); }));
    const bool gaps =
        std::ranges::any_of(cells, [](const std::string& cell) { return !cell.empty() && is_missing(cell); });
    const bool is_header = table.header.empty() && counts_from_zero(cells);
    if (!is_header && (2 * numbers >= table.width || (!table.header.empty() && (numbers > 0 || gaps)))) {
      table.first_row = record->row;
      table.width = std::max(table.width, table.header.size());
      return table;
    }
    if (cells.size() >= table.width) table.header = cells;
  }
  throw std::runtime_error("there is no row of numbers, so there are no samples");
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
bool has_row_numbers(const Table& table, const Text& text) {
  if (table.header.empty() || !table.header[0].empty()) return false;
  std::size_t next = 1;
  return table.all_samples(text, [&](const Record& record) {
    if (record.row == table.first_row && record.cells[0] == "0") next = 0;
    return record.cells[0] == std::to_string(next++);
  });
}

}  // namespace

Dataset parse_table(const Text& text, const std::string& target, Share share) {
  const Table table = find_table(text);
  if (table.width < 2)
    throw std::runtime_error("there is one column, but a fit needs a target and a feature");
  const std::size_t target_at = target_column(table, target);
  const std::size_t first = target_at != 0 && has_row_numbers(table, text) ? 1 : 0;

  Collector samples(share);
  std::string bad_target;
  table.all_samples(text, [&](const Record& record) {
    const std::string_view word = Table::cell(record, target_at);
    if (is_missing(word)) throw std::runtime_error(table.no_number(record, target_at));
    if (record.cells.size() > table.width)
      throw std::runtime_error(table.place(record, record.cells.size() - 1) + ": the other rows have only " +
                               std::to_string(table.width) + " columns");
    int feature = 0;
    for (std::size_t column = first; column < table.width; ++column) {
      if (column == target_at) continue;
      if (const double value = table.number(record, column); value != 0) samples.add_feature(feature, value);
      ++feature;
    }
    const std::optional<double> number = number_in(word, table.decimal);
    if (!number && bad_target.empty()) bad_target = table.no_number(record, target_at);
    samples.end_sample(word, number);
    return true;
  });
  if (!bad_target.empty() && !samples.has_two_words()) throw std::runtime_error(bad_target);
  Dataset data = std::move(samples).finish(0, static_cast<int>(table.width - first - 1));
  for (std::size_t column = first; column < table.header.size(); ++column) {
    if (column != target_at) data.names.push_back(table.header[column]);
  }
  return data;
}

}  // namespace minty::examples
