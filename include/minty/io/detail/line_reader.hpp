// The lines and words of a text, with refusals and warnings that name the line.
#pragma once

#include <cmath>
#include <minty/core/detail/error.hpp>
#include <minty/io/detail/text.hpp>
#include <vector>

namespace minty::detail {

/// The text must outlive it.
class LineReader {
 public:
  std::vector<std::string> warnings;

  /// A word that starts with one of `comment_marks` ends its line.
  LineReader(std::string_view text, std::string_view comment_marks)
      : unread_(text), comment_marks_(comment_marks) {}

  std::size_t line() const { return std::max<std::size_t>(line_, 1); }

  template <class... Parts>
  [[noreturn]] void fail(const Parts&... parts) const {
    std::string cause;
    (append(cause, parts), ...);
    fail_at(line(), cause);
  }

  [[noreturn]] static void fail_at(std::size_t line, std::string_view cause) {
    refuse("line ", line, ": ", cause);
  }

  void warn(std::string_view text) { warn_at(line(), text); }

  void warn_at(std::size_t line, std::string_view text) {
    if (std::ranges::none_of(warnings, [&](const std::string& earlier) { return earlier.ends_with(text); }))
      warnings.push_back("line " + std::to_string(line) + ": " + std::string(text));
  }

  /// Goes to the next line that has a word, if there is one.
  bool next_line() {
    while (!unread_.empty()) {
      ++line_;
      words_ = trim(take_line(unread_));
      if (!peek().empty()) return true;
    }
    return false;
  }

  /// The next word of this line. It is empty if there is none.
  std::string_view peek() const {
    std::string_view rest = words_;
    const std::string_view word = take_word(rest);
    return word.find_first_of(comment_marks_) == 0 ? std::string_view() : word;
  }

  std::string_view word(std::string_view name) {
    const std::string_view word = take_word(words_);
    if (word.empty() || comment_marks_.find(word.front()) != std::string_view::npos)
      fail(name, " is missing", unread_.empty() ? ". Is the file cut short?" : "");
    return word;
  }

  void end_line() const {
    if (!peek().empty()) fail("the line should end before ", quoted(peek()));
  }

  double number(std::string_view name) {
    const std::string_view text = word(name);
    const std::optional<double> value = parse_finite(text);
    if (!value) fail(name, " is ", quoted(text), ", but must be a finite number");
    return *value;
  }

  /// 3.0 and 3e0 count too, as programs that write tables of numbers give those.
  Index integer(std::string_view name, Index least, Index most) {
    const std::string_view text = word(name);
    const std::optional<double> value = parse_finite(text);
    if (!value || *value != std::floor(*value))
      fail(name, " is ", quoted(text), ", but must be a whole number");
    if (most < least) fail(name, " is ", quoted(text), ", but none is declared");
    if (least == most && *value != static_cast<double>(least))
      fail(name, " is ", quoted(text), ", but must be ", least);
    if (*value < static_cast<double>(least) || *value > static_cast<double>(most))
      fail(name, " is ", quoted(text), ", but must be from ", least, " to ", most);
    return static_cast<Index>(*value);
  }

 private:
  std::string_view unread_;
  std::string_view comment_marks_;
  std::string_view words_;
  std::size_t line_ = 0;
};

}  // namespace minty::detail
