#include "support/formats/dataset.hpp"

#include <minty/io/detail/text.hpp>
#include <set>
#include <stdexcept>

#include "support/formats/gzip.hpp"

namespace minty::examples {
namespace {

/// Whether one of the first lines is a label, and then only words like 12:0.5.
bool looks_like_libsvm(std::string_view text) {
  for (int count = 0; count < 100 && !text.empty(); ++count) {
    std::string_view line = detail::take_line(text);
    line = line.substr(0, line.find('#'));
    const bool one_label = detail::take_word(line).find_first_of(",;\"") == std::string_view::npos;
    const std::string_view word = detail::take_word(line);
    const std::size_t colon = word.find_first_not_of("0123456789");
    if (one_label && (word.starts_with("qid:") || (colon > 0 && colon < word.size() && word[colon] == ':')))
      return true;
  }
  return false;
}

bool is_utf8(std::string_view text) {
  int pending = 0;
  for (const char c : text) {
    const int ones = std::countl_one(static_cast<unsigned char>(c));
    if ((ones == 1) != (pending > 0) || ones > 4) return false;
    pending = ones == 1 ? pending - 1 : std::max(ones - 1, 0);
  }
  return pending == 0;
}

/// What is not UTF-8 is taken for Windows-1252, as old spreadsheets save it.
std::string as_utf8(std::string text) {
  if (is_utf8(text)) return text;
  constexpr std::u32string_view from_128 = U"€?‚ƒ„…†‡ˆ‰Š‹Œ?Ž??‘’“”•–—˜™š›œ?žŸ";
  std::string converted;
  for (const char c : text) {
    const char32_t code = static_cast<unsigned char>(c);
    detail::append_utf8(converted, code >= 128 && code < 160 ? from_128[code - 128] : code);
  }
  return converted;
}

}  // namespace

Dataset parse_dataset(std::string bytes, const std::string& target, Share share) {
  const std::string text = as_utf8(detail::decode_text(std::move(bytes)));
  if (text.find('\0') != std::string::npos)
    throw std::runtime_error("it is not text. Save a spreadsheet as CSV");
  if (!looks_like_libsvm(text)) return parse_table(text, target, share);
  if (!target.empty()) throw std::runtime_error("it is in LIBSVM format, which has no columns for --target");
  return parse_libsvm(text, share);
}

Dataset read_dataset(const std::filesystem::path& path, const std::string& target, Share share) {
  std::string bytes = read_maybe_gzipped(path);
  try {
    return parse_dataset(std::move(bytes), target, share);
  } catch (const std::runtime_error& error) {
    throw std::runtime_error(path.string() + ": " + error.what());
  }
}

bool is_missing(std::string_view cell) {
  const auto is = [&](auto... words) { return (detail::spells(cell, words) || ...); };
  return is("", "NA", "N/A", "#N/A", "NAN", "NULL", "?");
}

bool read_classes(const std::vector<std::string_view>& words, Dataset& data) {
  const std::set<std::string_view> distinct(words.begin(), words.end());
  const auto is_number = [](std::string_view word) { return detail::parse_number(word).has_value(); };
  if (distinct.size() != 2 || std::ranges::any_of(distinct, is_missing) ||
      std::ranges::all_of(distinct, is_number))
    return false;
  data.classes.assign(distinct.begin(), distinct.end());
  data.targets.resize(std::ssize(words));
  std::ranges::transform(words, data.targets.data(),
                         [&](std::string_view word) { return word == data.classes[1] ? 1 : -1; });
  return true;
}

}  // namespace minty::examples
