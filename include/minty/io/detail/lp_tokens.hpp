// The names, numbers and operators of a file in LP format.
#pragma once

#include <array>
#include <minty/io/detail/text.hpp>

namespace minty::detail {

/// It stands on one token, and a copy can look ahead. The text must outlive it.
class LpTokens {
 public:
  enum Kind { end, name, number, sign, relation, arrow, symbol };

  Kind kind = end;
  std::string_view text;
  std::size_t line = 1;
  std::size_t line_before = 1;  // Of the token before.
  bool starts_line = true;
  std::size_t indent = 0;  // The blanks before it.
  /// What follows the last "\* constant term = ", a comment in which GLPK keeps the objective's constant.
  std::string_view noted_constant;

  explicit LpTokens(std::string_view whole) : rest_(whole) {
    advance();
    starts_line = true;
  }

  bool is(std::string_view spelling) const { return spells(text, spelling); }

  LpTokens next() const {
    LpTokens ahead = *this;
    ahead.advance();
    return ahead;
  }

  void advance() {
    line_before = line;
    skip_space();
    starts_line = line != line_before;
    const auto [found, length] = measure();
    kind = found;
    text = rest_.substr(0, length);
    rest_.remove_prefix(length);
    if (kind == end) line = line_before;
  }

 private:
  static bool is_digit(char c) { return c >= '0' && c <= '9'; }
  static bool is_space(char c) { return static_cast<unsigned char>(c) <= ' '; }
  static bool is_among(char c, std::string_view set) { return std::ranges::find(set, c) != set.end(); }

  char at(std::size_t i) const { return i < rest_.size() ? rest_[i] : '\0'; }

  /// Text that was pasted from a page may have spaces that do not break, of two bytes.
  std::size_t space_length(std::size_t i) const {
    return is_space(at(i)) ? 1 : at(i) == '\xc2' && at(i + 1) == '\xa0' ? 2 : 0;
  }

  void skip_space() {
    constexpr std::string_view note = "\\* constant term = ";
    indent = 0;
    while (!rest_.empty() && (space_length(0) > 0 || rest_[0] == '\\')) {
      if (rest_.starts_with(note)) noted_constant = rest_.substr(note.size());
      if (is_among(rest_[0], "\\\r\n")) {
        take_line(rest_);
        ++line;
        indent = 0;
      } else {
        rest_.remove_prefix(space_length(0));
        ++indent;
      }
    }
  }

  std::pair<Kind, std::size_t> measure() const {
    if (rest_.empty()) return {end, 0};
    const char first = rest_[0];
    if (rest_.starts_with("->")) return {arrow, 2};
    if (first == '+' || first == '-') return {sign, 1};
    if (first == '=') return {relation, is_among(at(1), "<=>") ? 2 : 1};
    if (first == '<' || first == '>') return {relation, at(1) == '=' ? 2 : 1};
    if (is_among(first, "*^:[]") || (first == '/' && text == "]")) return {symbol, 1};
    if (is_digit(first) || (first == '.' && is_digit(at(1)))) return {number, number_length()};
    return {name, name_length()};
  }

  /// 3x is a number and a name. All of 1,5 or 1.2.3 or 1_000 counts as one number, to be refused.
  std::size_t number_length() const {
    std::size_t i = 0;
    while (is_digit(at(i)) || is_among(at(i), ".,;") || (is_among(at(i), "_'") && is_digit(at(i + 1)))) ++i;
    const std::size_t exponent = i + (is_among(at(i + 1), "+-") ? 2 : 1);
    if (!is_among(at(i), "eE") || !is_digit(at(exponent))) return i;
    for (i = exponent; is_digit(at(i)) || is_among(at(i), ".,;");) ++i;
    return i;
  }

  /// Between a name's own brackets, as in Gurobi's x[-1,a:b], operators are letters too.
  std::size_t name_length() const {
    std::size_t i = 0;
    for (std::size_t depth = 0; space_length(i) == 0 && at(i) != '\\'; ++i) {
      if (depth == 0 && is_among(at(i), "+-*^<>=:]")) break;
      if (at(i) == '[') ++depth;
      if (at(i) == ']') --depth;
    }
    return i;
  }

  std::string_view rest_;
};

/// The format has no parentheses, division or punctuation, so (x, x/2, y; and x² are names, but hardly meant
/// so.
inline bool looks_like_arithmetic(std::string_view name) {
  const std::size_t before_digits = name.find_last_not_of("0123456789.");
  return std::ranges::count(name, '(') != std::ranges::count(name, ')') || name.starts_with('(') ||
         name.starts_with('/') || name.ends_with(';') || name.ends_with(',') ||
         (before_digits < name.size() && name[before_digits] == '/') ||
         std::ranges::any_of(std::array{"·", "×", "−", "²", "≤", "≥"},
                             [&](const char* sign) { return name.find(sign) != std::string_view::npos; });
}

}  // namespace minty::detail
