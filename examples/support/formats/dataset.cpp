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
    if (one_label && (word.starts_with("qid:") || (colon > 0 && colon < word.size() && word[colon] == ':')))
      return true;
  }
  return false;
}

}  // namespace

Dataset parse_dataset(const Text& text, const std::string& target, Share share) {
  try {
    if (!looks_like_libsvm(text)) return parse_table(text, target, share);
    if (!target.empty())
      throw std::runtime_error("it is in LIBSVM format, which has no columns for --target");
    return parse_libsvm(text, share);
  } catch (const std::runtime_error&) {
    // Damaged gzip data look like a bad line until the checksum at their end, which gives the true cause.
    const Stream stream = text.decoded();
    for (std::string block; stream(block);) block.clear();
    throw;
  }
}

Dataset read_dataset(const std::filesystem::path& path, const std::string& target, Share share) {
  return naming_file(path, [&] {
    if (share.count > 1 && is_pipe(path))
      throw std::runtime_error("it is a pipe or a device, but each rank must read it. Save it as a file");
    return parse_dataset(Text::of_file(path), target, share);
  });
}

}  // namespace minty::examples
