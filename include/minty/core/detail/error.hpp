// Refusing a wrong call: std::invalid_argument, or an abort where exceptions are off.
#pragma once

#include <array>
#include <charconv>
#include <cstdio>
#include <cstdlib>
#include <minty/core/detail/views.hpp>
#include <stdexcept>
#include <string>
#include <string_view>

namespace minty::detail {

/// Appends the shortest text that reads back as `value`, in any locale.
void append(std::string& text, Number auto value) {
  std::array<char, 64> digits{};
  text.append(digits.data(), std::to_chars(digits.data(), digits.data() + digits.size(), value).ptr);
}

inline void append(std::string& text, std::string_view words) { text += words; }

template <class Real>
void append(std::string& text, const std::complex<Real>& value) {
  append(text += '(', static_cast<double>(value.real()));
  append(text += ", ", static_cast<double>(value.imag()));
  text += ')';
}

/// Ends the call with a message joined from words and numbers.
template <class... Parts>
[[noreturn, gnu::cold, gnu::noinline]] void refuse([[maybe_unused]] Parts... parts) {
#ifdef MINTY_BARE_METAL
  __builtin_trap();  // A message and abort() would both link the heap. A debugger shows the parts.
#else
  std::string message = "minty: ";
  (append(message, parts), ...);
#if defined(__cpp_exceptions) || defined(_CPPUNWIND)
  throw std::invalid_argument(message);
#else
  std::fprintf(stderr, "%s\n", message.c_str());
  std::abort();
#endif
#endif
}

template <class... Parts>
void require(bool holds, Parts... parts) {
  if (!holds) [[unlikely]] {
    refuse(parts...);
  }
}

/// `inside` says whether the finite `value` lies in the range that `range` spells out.
inline void require_range(std::string_view name, double value, bool inside, std::string_view range) {
  require(is_finite(value) && inside, name, " is ", value, ", but must be ", range);
}

/// Checks a number, or each stored entry of a vector or matrix, and names the first that fails.
template <class Values, class Test>
void require_entries(std::string_view name, const Values& values, std::string_view range, Test passes) {
  for_entries(values, [&](Index row, Index column, auto entry) {
    if (passes(entry)) [[likely]] {
      return;
    }
    const auto value =
        static_cast<std::conditional_t<Number<decltype(entry)>, double, decltype(entry)>>(entry);
    if constexpr (Number<Values>) {
      refuse(name, " is ", value, ", but must be ", range);
    } else {
      require(values.cols() != 1, name, " has ", value, " at entry ", row, ", but must be ", range);
      refuse(name, " has ", value, " at row ", row, ", column ", column, ", but must be ", range);
    }
  });
}

void require_finite(std::string_view name, const auto& values) {
  require_entries(name, values, "finite", [](auto value) { return is_finite(value); });
}

void require_positive(std::string_view name, const auto& values) {
  require_entries(name, values, "finite and > 0", [](auto value) { return is_finite(value) && value > 0; });
}

void require_nonnegative(std::string_view name, const auto& values) {
  require_entries(name, values, "finite and >= 0", [](auto value) { return is_finite(value) && value >= 0; });
}

void require_signs(std::string_view name, const auto& labels) {
  require_entries(name, labels, "-1 or 1", [](auto label) { return label == 1 || label == -1; });
}

/// Whether the interval has a finite member.
inline bool holds_a_number(double lower, double upper) {
  return !is_nan(lower) && !is_nan(upper) && lower <= upper && (is_finite(lower) || lower < upper);
}

/// The value, once it is checked.
inline double nonnegative(std::string_view name, double value) {
  require_nonnegative(name, value);
  return value;
}

/// Either size may be `any_size`, which matches all.
inline void require_size(std::string_view name, Index size, Index expected) {
  require(size == expected || size == any_size || expected == any_size, name, " has size ", size,
          ", but must have size ", expected);
}

/// Copies the user's vector into one that already has the right size.
void assign_checked(std::string_view name, Dense auto& stored, const Dense auto& given) {
  require_size(name, given.size(), stored.size());
  stored = as_vector(given);
  require_finite(name, stored);
}

}  // namespace minty::detail
