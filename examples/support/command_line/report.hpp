// What an example prints when it ends.
#pragma once

#include <cstddef>
#include <string>
#include <variant>
#include <vector>

namespace minty::examples {

struct Field {
  std::string name;
  std::variant<std::string, std::ptrdiff_t, double> value;
};

/// Prints a line for each field, or one JSON object, in which a number that is not finite is null.
void print_report(const std::vector<Field>& fields, bool json);

}  // namespace minty::examples
