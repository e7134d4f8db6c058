// The cells of a delimited file, and the numbers in them.
#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace minty::examples {

struct Record {
  std::size_t row;                 ///< From 1, as a spreadsheet counts.
  std::vector<std::string> cells;  ///< Without quotes, padding, or empty cells at the end.
};

struct Sheet {
  char delimiter;
  std::vector<Record> records;  ///< Those that hold anything.
};

/// Finds the delimiter: a tab, a semicolon, a comma, a bar or spaces.
Sheet split_sheet(std::string_view text);

/// The number of cells that most records have.
std::size_t usual_width(const std::vector<Record>& records);

/// A point or a comma, by the cells that can be read in only one way.
char decimal_mark(const Sheet& sheet);

/// A finite number, whose thousands may be grouped by the other mark or by no-break spaces.
std::optional<double> number_in(std::string_view cell, char decimal);

}  // namespace minty::examples
