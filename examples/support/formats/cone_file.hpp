// A CBF or an SDPA file by its name.
#pragma once

#include <minty/io/cbf.hpp>
#include <minty/io/sdpa.hpp>

#include "support/formats/model_file.hpp"

namespace minty::examples {

/// Past its comments, CBF starts with a keyword and SDPA with a number.
inline bool starts_with_keyword(std::string_view bytes) {
  constexpr std::size_t front = std::size_t{1} << 20U;
  const std::string text = detail::decode_text(std::string(bytes.substr(0, front)));
  detail::LineReader reader(text, "\"*#");
  if (!reader.next_line()) return text.starts_with('#');
  const char first = reader.peek().front();
  return (first >= 'A' && first <= 'Z') || (first >= 'a' && first <= 'z');
}

inline ConeFile read_cone_file(const std::filesystem::path& path) {
  return read_model_file(path, [](std::istringstream& text) {
    return starts_with_keyword(text.view()) ? read_cbf(text) : read_sdpa(text);
  });
}

}  // namespace minty::examples
