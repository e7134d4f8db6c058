#include "support/formats/layout.hpp"

#include <minty/io/detail/text.hpp>
#include <stdexcept>
#include <utility>

#include "support/formats/collector.hpp"

namespace minty::examples {
namespace {

using Cells = std::vector<std::string>;

bool is_year(double number) { return number == std::floor(number) && number >= 1800 && number <= 2200; }

bool is_whole(std::string_view cell) {
  return !cell.empty() && cell.find_first_not_of("-0123456789") == std::string_view::npos;
}

/// Whether there are three or more, in equal steps, as the wavelengths over a spectrum are.
bool is_scale(const std::vector<double>& numbers) {
  const double step = numbers.size() < 3 ? 0 : numbers[1] - numbers[0];
  const auto is_uneven = [&](double left, double right) {
    return std::abs(right - left - step) > 1e-6 * std::abs(step);
  };
  return step != 0 && std::ranges::adjacent_find(numbers, is_uneven) == numbers.end();
}

/// A number may be in quotes only for its comma.
bool is_name(const std::string& cell, const Dialect& dialect) {
  return is_whole(cell) || !number_in(cell, dialect.decimal);
}

/// What the first samples from some row on are like.
struct Survey {
  struct Column {
    int numbers = 0;
    int fractions = 0;
    int years = 0;
    Cells words;  // The first three that differ, folded.
  };

  int rows = 0;
  Record first;
  std::vector<Column> columns;
  bool has_row_names = true;  // The first cells all differ, and are words, whole numbers or in quotes.

  Survey(const Text& text, const Dialect& dialect, std::size_t first_row) : columns(dialect.width) {
    constexpr int most_rows = 1000;
    std::set<std::string> row_names;
    Records records(text, dialect.delimiter);
    for (const Record* record = nullptr; rows < most_rows && (record = records.next());) {
      if (record->row < first_row || record->is_comment()) continue;
      if (rows++ == 0) first = *record;
      const Cells& cells = record->cells;
      has_row_names = has_row_names && row_names.insert(cells[0]).second &&
                      (record->quoted > 0 || is_whole(cells[0]) || !number_in(cells[0], dialect.decimal));
      for (std::size_t j = 0; j < std::min(cells.size(), columns.size()); ++j)
        add(columns[j], cells[j], number_in(cells[j], dialect.decimal));
    }
  }

  bool most(int count) const { return 2 * count > rows; }

  /// Whether a word would be out of place in a column: that holds numbers, or two other labels.
  bool is_foreign(const std::string& word, std::size_t j) const {
    const Cells& words = columns[j].words;
    return most(columns[j].numbers) ||
           (rows > 2 && words.size() == 2 && std::ranges::count(words, folded(word)) == 0);
  }

 private:
  static void add(Column& column, const std::string& cell, std::optional<double> number) {
    if (number) {
      ++column.numbers;
      column.fractions += is_whole(cell) ? 0 : 1;
      column.years += *number >= 1800 && *number <= 2200 ? 1 : 0;
    } else if (column.words.size() < 3 && std::ranges::count(column.words, folded(cell)) == 0) {
      column.words.push_back(folded(cell));
    }
  }
};

/// R's write.table gives the row names no cell in the header.
bool lacks_only_row_names(const Record& names, const Survey& below, const Dialect& dialect) {
  return names.cells.size() + 1 == dialect.width && dialect.width > 2 && below.has_row_names &&
         (dialect.delimiter == ' ' || names.written < below.first.written);
}

/// The names in a comment, as NumPy's savetxt writes them, whatever splits them. None if they are too few or
/// too many.
Cells names_in_comment(Cells cells, const Dialect& dialect) {
  if (cells[0] == "#" && cells.size() == dialect.width && dialect.delimiter != ' ') return cells;
  cells[0] = std::string(detail::trim(std::string_view(cells[0]).substr(1)));
  if (cells[0].empty()) cells.erase(cells.begin());
  if (cells.size() == dialect.width && dialect.delimiter != ' ') return cells;
  Cells names;
  for (std::string& cell : cells) {
    std::ranges::replace_if(
        cell, [](char c) { return c == ',' || c == ';' || c == '|'; }, ' ');
    for (std::string_view rest = detail::trim(cell); !rest.empty();)
      names.emplace_back(detail::take_word(rest));
  }
  return names.size() == dialect.width ? names : Cells{};
}

enum class FirstRow { sample, likely_sample, likely_header, header };

/// Of a first row that holds numbers. It is a header only if they are such as name columns, and something
/// sets the row apart from those below.
FirstRow judge_first_row(const Record& record, const Survey& below, const Dialect& dialect) {
  const Cells& cells = record.cells;
  const bool is_short = lacks_only_row_names(record, below, dialect);
  if (below.rows == 0 || (!is_short && cells.size() != dialect.width)) return FirstRow::sample;

  std::vector<double> numbers;
  bool all_whole = true;
  bool has_comma = false;
  bool has_name = is_short;
  bool has_label = false;  // A word that occurs again in its column.
  bool has_years_below = false;
  for (std::size_t i = 0; i < cells.size(); ++i) {
    const std::string& cell = cells[i];
    const std::size_t j = i + (is_short ? 1 : 0);
    if (const std::optional<double> number = number_in(cell, dialect.decimal)) {
      numbers.push_back(*number);
      all_whole = all_whole && is_whole(cell);
      has_comma = has_comma || cell.find(',') != std::string::npos;
      has_years_below = has_years_below || below.most(below.columns[j].years);
    } else if (i == 0 && cell.empty()) {
      if (below.columns[0].words.size() > 1) return FirstRow::header;
    } else if (is_missing(cell) || cell.find_first_of("+-.#0123456789") == 0 || detail::parse_number(cell)) {
      if (below.most(below.columns[j].numbers)) return FirstRow::sample;  // With a bad cell.
    } else {
      has_name = has_name || below.is_foreign(cell, j);
      has_label = has_label || std::ranges::count(below.columns[j].words, folded(cell)) > 0;
    }
  }
  // Names are quoted as text. A number needs quotes only for a comma.
  if (record.quoted >= cells.size() && !has_comma && below.first.quoted < numbers.size())
    return FirstRow::header;

  const auto never = [&](auto relation) {
    return std::ranges::adjacent_find(numbers, relation) == numbers.end();
  };
  const bool rises = never(std::greater_equal{});
  const bool are_years = all_whole && std::ranges::all_of(numbers, is_year) && never(std::equal_to{});
  if (has_name)
    return are_years || rises || never(std::less_equal{}) ? FirstRow::likely_header : FirstRow::sample;
  if (has_label || numbers.size() < 2) return FirstRow::sample;
  if (are_years) return has_years_below ? FirstRow::likely_sample : FirstRow::likely_header;
  const auto holds_fractions = [&](const Survey::Column& column) { return below.most(column.fractions); };
  if (!all_whole || !rises || numbers.back() - numbers[0] + 1 != static_cast<double>(numbers.size())) {
    const bool stands_out =
        is_scale(numbers) || (all_whole && std::ranges::all_of(below.columns, holds_fractions));
    return stands_out ? FirstRow::likely_sample : FirstRow::sample;
  }

  // pandas counts from 0. Few numbers may do so by chance.
  const bool has_fractions = std::ranges::any_of(below.columns, holds_fractions);
  const bool is_counted =
      numbers[0] == 0 && (cells[0].empty() || numbers.size() >= (has_fractions ? 3U : 4U));
  return is_counted && (numbers.size() == cells.size() || cells[0].empty()) ? FirstRow::likely_header
                                                                            : FirstRow::likely_sample;
}

/// Such as kg, (hours), m/s or °C.
bool looks_like_unit(const std::string& cell) {
  return cell.size() <= 3 || cell.find_first_of("([") == 0 || cell.find_first_of("/%") != std::string::npos;
}

/// Whether a row under the names gives their units: its cells repeat, or look like units where the names do
/// not, or it fills the gap over row names.
bool gives_units(const Cells& cells, const Cells& names) {
  const auto all_differ = [](const Cells& row) {
    return std::set(row.begin(), row.end()).size() == row.size();
  };
  const auto all_units = [](const Cells& row) { return std::ranges::all_of(row, looks_like_unit); };
  if (names.size() != cells.size() || !all_differ(names)) return false;
  const bool has_gap = std::find(names.begin() + 1, names.end(), "") != names.end();
  return !all_differ(cells) || (names[0].empty() && !cells[0].empty()) ||
         (!has_gap && all_units(cells) && !all_units(names));
}

/// The first record that may be a sample, and those above it that may be its header.
struct Front {
  Record first;
  Cells header;        // The last that is as wide as the table, and gives no units.
  Cells aliases;       // The row of units, or else the row as wide that came before the header.
  Cells comment;       // The names in the last comment that has as many as there are columns.
  Record just_before;  // Comments aside.
};

/// A sample is at least half numbers, or follows a header, so a bad cell in it is reported like any other.
Front find_front(const Text& text, const Dialect& dialect) {
  Front front;
  for (Records records(text, dialect.delimiter); const Record* record = records.next();) {
    const Cells& cells = record->cells;
    const auto numbers = static_cast<std::size_t>(std::ranges::count_if(
        cells, [&](const std::string& cell) { return number_in(cell, dialect.decimal).has_value(); }));
    const bool gaps =
        std::ranges::any_of(cells, [](const std::string& cell) { return !cell.empty() && is_missing(cell); });
    if (record->is_comment() || (cells[0].starts_with('#') && record->quoted == 0 && numbers == 0 && !gaps)) {
      if (Cells names = names_in_comment(cells, dialect); !names.empty()) front.comment = std::move(names);
      continue;
    }
    // Beside many columns of text, a sample has its numbers where the next row has them.
    const auto is_like_next = [&] {
      const auto is_number = [&](const std::string& cell) {
        return number_in(cell, dialect.decimal).has_value();
      };
      return numbers > 0 && cells.size() == dialect.width && !cells[0].empty() &&
             std::ranges::equal(cells, Survey(text, dialect, record->row + 1).first.cells, {}, is_number,
                                is_number);
    };
    if (2 * numbers >= dialect.width || (!front.header.empty() && (numbers > 0 || gaps)) || is_like_next()) {
      front.first = *record;
      return front;
    }
    if (cells.size() >= dialect.width)
      front.aliases = gives_units(cells, front.header) ? cells : std::exchange(front.header, cells);
    front.just_before = *record;
  }
  throw std::runtime_error("there is no row of numbers, so there are no samples");
}

}  // namespace

Layout find_layout(const Text& text, const Dialect& dialect, std::optional<bool> has_header) {
  Layout layout{dialect, {}, {}, 0, false};
  Front front = find_front(text, layout);
  layout.first_row = front.first.row;
  // R quotes row names, and leaves numbers bare.
  layout.has_row_names = (front.header.empty() || has_header == false) && layout.width > 2 &&
                         front.first.starts_quoted && 2 * front.first.quoted <= layout.width + 1 &&
                         is_name(front.first.cells[0], layout) &&
                         Survey(text, layout, front.first.row).has_row_names;
  if (has_header == false) return layout;

  layout.header = std::move(front.header);
  if (front.aliases.size() == layout.header.size()) layout.aliases = std::move(front.aliases);
  if (layout.header.empty()) {
    const Survey below(text, layout, front.first.row + 1);
    const FirstRow kind = judge_first_row(front.first, below, layout);
    const std::string row = "row " + std::to_string(front.first.row);
    const bool names_above =
        front.just_before.row > 0 && front.first.cells.size() == layout.width &&
        lacks_only_row_names(front.just_before, Survey(text, layout, front.first.row), layout);
    if (kind != FirstRow::header && names_above) {
      layout.header = std::move(front.just_before.cells);
    } else if (kind != FirstRow::header && !front.comment.empty()) {
      layout.header = std::move(front.comment);
    } else if (kind >= FirstRow::likely_header || has_header) {
      layout.header = std::move(front.first.cells);
      ++layout.first_row;
      if (kind == FirstRow::likely_header && !has_header)
        layout.notes.push_back(row +
                               " holds numbers, but is taken for the header. To fit it, give --no-header");
    } else if (kind == FirstRow::likely_sample) {
      layout.notes.push_back(row + " is taken for a sample. If it holds names, give --header");
    }
    if (layout.header.size() + 1 == layout.width && !layout.header.empty())
      layout.header.emplace(layout.header.begin());
  }
  layout.width = std::max(layout.width, layout.header.size());
  if (!layout.header.empty()) layout.header.resize(layout.width);
  return layout;
}

}  // namespace minty::examples
