// A program's file by its name, through one of the library's readers.
#pragma once

#include <minty/io/detail/read_text.hpp>
#include <sstream>

#include "support/formats/files.hpp"
#include "support/formats/gzip.hpp"

namespace minty::examples {

/// Lets a std::istream read a Stream.
class StreamBuffer : public std::streambuf {
 public:
  explicit StreamBuffer(Stream stream) : stream_(std::move(stream)) {}

 private:
  int_type underflow() override {
    block_.clear();
    fill(stream_, block_, 1);
    setg(block_.data(), block_.data(), block_.data() + block_.size());
    return block_.empty() ? traits_type::eof() : traits_type::to_int_type(block_[0]);
  }

  Stream stream_;
  std::string block_;
};

/// Returns read(front, whole) of a plain or gzipped file, whose front tells the format. The rest is fetched
/// as it is asked for, so a reader's limits act at once. An error names the file.
auto stream_model_file(const std::filesystem::path& path,
                       const std::invocable<std::string_view, std::istream&> auto& read) {
  return naming_file(path, [&] {
    Stream bytes = stream_maybe_gzipped(path);
    std::string front;
    fill(bytes, front, stream_block);
    StreamBuffer buffer(preceded(front, std::move(bytes)));
    std::istream whole(&buffer);
    whole.exceptions(std::ios::badbit);  // Passes on the cause of a failed read.
    try {
      return read(detail::decode_text(std::move(front)), whole);
    } catch (const std::invalid_argument& error) {
      throw std::runtime_error(std::string(error.what()).substr(std::string_view("minty: ").size()));
    }
  });
}

/// The same, for a reader that looks at all of the text first.
auto read_model_file(const std::filesystem::path& path,
                     const std::invocable<std::istringstream&> auto& read) {
  return stream_model_file(path, [&](std::string_view /*front*/, std::istream& whole) {
    std::istringstream text(detail::read_text(whole, detail::Lines::whole_vectors));
    return read(text);
  });
}

}  // namespace minty::examples
