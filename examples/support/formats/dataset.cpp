#include "support/formats/dataset.hpp"

#include <minty/io/detail/text.hpp>
#include <stdexcept>

#include "support/formats/files.hpp"

namespace minty::examples {
namespace {

/// Whether one of the first lines is a label, and then only words like 12:0.5.
bool looks_like_libsvm(const Text& text) {
  Lines lines(text);
  for (int count = 0; count < 100; ++count) {
    std::string_view line = lines.next().value_or("");
    line = line.substr(0, line.find('#'));
    const bool one_label = detail::take_word(line).find_first_of(",;\"") == std::string_view::npos;
    const std::string_view word = detail::take_word(line);
    const std::size_t colon = word.find_first_not_of("0123456789");
    // A time of day follows the date in the index of a table.
    const bool is_entry = colon > 0 && colon < word.size() && word[colon] == ':' &&
                          word.find_first_of(":,;|\"", colon + 1) == std::string_view::npos;
    if (one_label && (word.starts_with("qid:") || is_entry)) return true;
  }
  return false;
}

}  // namespace

std::string brief_list(std::size_t count, const std::function<std::string(std::size_t)>& item) {
  constexpr std::size_t longest = 20;
  constexpr std::size_t ends = 3;
  std::string list;
  for (std::size_t i = 0; i < count; ++i) {
    if (count > longest && i == ends) {
      list += ", ...";
      i = count - ends;
    }
    list += (i == 0 ? "" : ", ") + item(i);
  }
  return list;
}

Dataset parse_dataset(const Text& text, const Reading& reading, Share share) {
  try {
    if (!looks_like_libsvm(text)) return parse_table(text, reading, share);
    if (!reading.target.empty())
      throw std::runtime_error("it is in LIBSVM format, which has no columns for --target");
    if (reading.header == true) throw std::runtime_error("it is in LIBSVM format, which has no --header");
    return parse_libsvm(text, share, reading.drop);
  } catch (const std::runtime_error&) {
    text.require_undamaged();
    throw;
  }
}

Dataset read_dataset(const std::filesystem::path& path, const Reading& reading, Share share) {
  return naming_file(path, [&] {
    if (share.count > 1 && is_pipe(path))
      throw std::runtime_error("it is a pipe or a device, but each rank must read it. Save it as a file");
    return parse_dataset(Text::of_file(path), reading, share);
  });
}

}  // namespace minty::examples
