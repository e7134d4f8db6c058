// The bytes of a picture's file, read only as its decoder asks for them.
#pragma once

#include <stdexcept>

#include "support/pictures/image.hpp"

namespace minty::examples {

/// A file may take 128 MiB, and 16 bytes for each pixel that its header names. So an endless one soon ends.
class PictureSource {
 public:
  explicit PictureSource(Stream bytes) : bytes_(std::move(bytes)) {}

  /// Call it once the header is read. Throws if the picture is too large.
  void expect(std::uint64_t height, std::uint64_t width) {
    require_solvable(height, width);
    allowed_ += 16 * height * width;
  }

  /// Some more bytes, and at most so many. They last until the next call. There are none only at the end.
  std::string_view take(std::size_t most) {
    if (unread_.empty()) {
      block_.clear();
      fill(bytes_, block_, 1);
      if (block_.size() > allowed_) throw std::runtime_error("it holds over 128 MiB that are not its pixels");
      allowed_ -= block_.size();
      unread_ = block_;
    }
    const std::string_view front = unread_.substr(0, most);
    unread_.remove_prefix(front.size());
    return front;
  }

 private:
  Stream bytes_;
  std::string block_;
  std::string_view unread_;
  std::uint64_t allowed_ = std::uint64_t{128} << 20U;
};

}  // namespace minty::examples
