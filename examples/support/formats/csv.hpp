// The cells of a delimited file, and the numbers in them.
#pragma once

#include <vector>

#include "support/formats/text.hpp"

namespace minty::examples {

struct Record {
  std::size_t row = 0;             ///< From 1, as a spreadsheet counts.
  std::vector<std::string> cells;  ///< Without quotes, padding, or empty cells at the end.
  std::size_t written = 0;         ///< The number of cells, with those at the end.
  std::size_t quoted = 0;          ///< How many of them are in quotes.
  bool starts_quoted = false;

  /// Whether it starts with a # that stands alone.
  bool is_comment() const { return quoted == 0 && (cells[0] == "#" || cells[0].starts_with("# ")); }
};

/// One pass over the records that hold anything.
class Records {
 public:
  Records(const Text& text, char delimiter) : lines_(text), delimiter_(delimiter) {}

  /// Valid until the next call. Null after the last.
  const Record* next();

 private:
  void take_cell(std::size_t column);
  void take_quoted(std::size_t column);

  Lines lines_;
  char delimiter_;
  std::string_view rest_;  // Of the line.
  Record record_;
};

struct Dialect {
  char delimiter;                  ///< A tab, a semicolon, a bar, a comma or spaces.
  char decimal;                    ///< A point or a comma, by the cells that can be read in only one way.
  std::size_t width;               ///< The number of cells that most records have, comments aside.
  std::vector<std::string> notes;  ///< Which reading was taken, where the file allows two.
};

/// It takes a pass over all records, unless the first 10,000 hold no number, which is an error.
Dialect find_dialect(const Text& text, std::optional<char> decimal);

/// A finite number, whose thousands may be grouped by the other mark or by no-break spaces.
std::optional<double> number_in(std::string_view cell, char decimal);

}  // namespace minty::examples
