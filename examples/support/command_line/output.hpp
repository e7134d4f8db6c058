// Cells of the CSV files that the examples write.
#pragma once

#include <string>
#include <string_view>

namespace minty::examples {

/// Quoted. One that a spreadsheet would take for a formula, a number or a date gets an apostrophe in front.
std::string text_cell(std::string_view text);

/// The shortest digits that read back as the same number.
std::string number_cell(double value);

}  // namespace minty::examples
