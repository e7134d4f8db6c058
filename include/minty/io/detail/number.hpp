// Decimal numbers, read the same way in every locale and by every standard library.
#pragma once

#include <algorithm>
#include <charconv>
#include <cstdlib>
#include <minty/core/types.hpp>
#include <optional>
#include <string>
#include <string_view>

namespace minty::detail {

/// Compares with a keyword in capitals, whatever the case of `word`.
inline bool spells(std::string_view word, std::string_view keyword) {
  return std::ranges::equal(word, keyword,
                            [](char a, char b) { return (a >= 'a' && a <= 'z' ? a - 'a' + 'A' : a) == b; });
}

/// Cuts a sign from `rest`, and returns whether it was a minus.
inline bool take_sign(std::string_view& rest) {
  const bool negative = rest.starts_with('-');
  if (negative || rest.starts_with('+')) rest.remove_prefix(1);
  return negative;
}

inline std::string_view take_digits(std::string_view& rest) {
  const std::string_view digits = rest.substr(0, rest.find_first_not_of("0123456789"));
  rest.remove_prefix(digits.size());
  return digits;
}

/// The whole grammar. strtod rounds correctly, and is given no decimal point, which depends on the locale.
inline std::optional<double> parse_by_strtod(std::string_view word) {
  const double sign = take_sign(word) ? -1 : 1;
  if (spells(word, "INF") || spells(word, "INFINITY")) return sign * infinity;
  std::string digits(take_digits(word));
  const std::size_t whole = digits.size();
  if (word.starts_with('.')) digits += take_digits(word = word.substr(1));
  if (digits.empty()) return std::nullopt;

  long long exponent = 0;
  if (word.find_first_of("eEdD") == 0) {
    const bool negative = take_sign(word = word.substr(1));
    const std::string_view power = take_digits(word);
    if (power.empty()) return std::nullopt;
    constexpr long long beyond_any_text = 1'000'000'000'000;
    for (const char digit : power) exponent = std::min(10 * exponent + (digit - '0'), beyond_any_text);
    if (negative) exponent = -exponent;
  }
  if (!word.empty()) return std::nullopt;
  digits += 'e' + std::to_string(exponent - static_cast<long long>(digits.size() - whole));
  return sign * std::strtod(digits.c_str(), nullptr);
}

/// With a leading + or a Fortran exponent (1D3) too. Beyond the range of double it is infinite or zero. It is
/// never NaN.
inline std::optional<double> parse_number(std::string_view word) {
#ifdef __cpp_lib_to_chars
  double value = 0;
  const auto [end, error] = std::from_chars(word.data(), word.data() + word.size(), value);
  if (error == std::errc() && end == word.data() + word.size() && !is_nan(value)) return value;
#endif
  return parse_by_strtod(word);
}

inline std::optional<double> parse_finite(std::string_view word) {
  const std::optional<double> value = parse_number(word);
  return value && is_finite(*value) ? value : std::nullopt;
}

}  // namespace minty::detail
