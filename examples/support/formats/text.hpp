// The lines of a text in UTF-8, however it was saved. Only a block of them is in memory at a time.
#pragma once

#include <filesystem>
#include <optional>

#include "support/formats/stream.hpp"

namespace minty::examples {

/// A text that can be read from its start any number of times.
class Text {
 public:
  explicit Text(std::function<Stream()> open) : open_(std::move(open)) {}
  Text(std::string bytes);

  /// Plain or gzipped. A pipe cannot be read again, so its bytes are kept as they come, up to 1 GiB.
  static Text of_file(const std::filesystem::path& path);

  /// UTF-16 becomes UTF-8, and a byte-order mark goes. Other bytes stay as they are.
  Stream decoded() const;

  /// The first call reads all of it.
  bool is_utf8() const;

  /// Damaged gzip data look like a bad line until the checksum at their end. This throws the true cause, if
  /// that end is near enough.
  void require_undamaged() const;

 private:
  std::function<Stream()> open_;
  bool is_gzipped_ = false;
  mutable std::optional<bool> is_utf8_;
};

/// One pass over a text. What is not UTF-8 is taken for Windows-1252, as old spreadsheets save it.
class Lines {
 public:
  explicit Lines(const Text& text) : text_(text), stream_(text.decoded()) {}
  Lines(const Lines&) = delete;
  Lines& operator=(const Lines&) = delete;

  /// Without its end, and valid until the next call. Nothing after the last.
  std::optional<std::string_view> next();

 private:
  void refill();
  bool append_block();

  const Text& text_;
  Stream stream_;
  std::string buffer_;
  std::size_t whole_ = 0;  // The length of the whole lines that the buffer starts with.
  std::string_view unread_;
};

}  // namespace minty::examples
