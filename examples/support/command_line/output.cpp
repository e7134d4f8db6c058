#include "support/command_line/output.hpp"

#include <array>
#include <charconv>

namespace minty::examples {

std::string text_cell(std::string_view text) {
  std::string cell = text.find_first_of("=+-@\t\r .0123456789") == 0 ? "\"'" : "\"";
  for (const char c : text) cell.append(c == '"' ? 2 : 1, c);
  return cell + '"';
}

std::string number_cell(double value) {
  std::array<char, 32> digits{};
  return {digits.data(), std::to_chars(digits.data(), digits.data() + digits.size(), value + 0.0).ptr};
}

}  // namespace minty::examples
