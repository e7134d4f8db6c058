// Where the header and the samples of a table are.
#pragma once

#include "support/formats/csv.hpp"

namespace minty::examples {

struct Layout : Dialect {
  std::vector<std::string> header;   ///< A name for each column, or none at all.
  std::vector<std::string> aliases;  ///< Another row that may hold the names, or none.
  std::size_t first_row = 0;         ///< Of the samples.
  bool has_row_names = false;        ///< In the first column of a table with no header.
};

/// Titles and comments come first, then perhaps a header, and then the samples. Unless `has_header` says
/// whether there is one, the cells decide.
Layout find_layout(const Text& text, const Dialect& dialect, std::optional<bool> has_header);

}  // namespace minty::examples
