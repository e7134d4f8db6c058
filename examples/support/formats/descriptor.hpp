// Open files, as POSIX has them. A failure throws std::system_error.
#pragma once

#include <fcntl.h>
#include <poll.h>
#include <sys/stat.h>
#include <unistd.h>

#include <cerrno>
#include <string_view>
#include <system_error>

namespace minty::examples {

[[noreturn]] inline void throw_errno(int cause = errno) {
  throw std::system_error(cause, std::generic_category());
}

/// The result of a system call, unless it failed.
auto succeeded(auto result) {
  if (result < 0) throw_errno();
  return result;
}

class Descriptor {
 public:
  /// Takes over the result of `open`.
  explicit Descriptor(int number) : number_(succeeded(number)) {}
  Descriptor(const Descriptor&) = delete;
  Descriptor& operator=(const Descriptor&) = delete;
  ~Descriptor() { close(number_); }

  operator int() const { return number_; }

 private:
  int number_;
};

/// Also to a pipe that its owner has made non-blocking.
inline void write_all(int file, std::string_view bytes) {
  while (!bytes.empty()) {
    if (const ssize_t count = write(file, bytes.data(), bytes.size()); count >= 0) {
      bytes.remove_prefix(static_cast<std::size_t>(count));
    } else if (errno == EAGAIN || errno == EINTR) {
      pollfd writable{file, POLLOUT, 0};
      poll(&writable, 1, -1);
    } else {
      throw_errno();
    }
  }
}

}  // namespace minty::examples
