// Files in and out. A failure throws an error that names the file and the cause.
#pragma once

#include <concepts>
#include <filesystem>
#include <system_error>

#include "support/formats/stream.hpp"

namespace minty::examples {

Stream stream_file(const std::filesystem::path& path);

/// Or anything else that cannot be read twice.
bool is_pipe(const std::filesystem::path& path);

/// Returns read(), and puts the file's name before an error about its contents.
auto naming_file(const std::filesystem::path& path, const std::invocable auto& read) {
  try {
    return read();
  } catch (const std::system_error&) {
    throw;
  } catch (const std::runtime_error& error) {
    throw std::runtime_error(path.string() + ": " + error.what());
  }
}

/// Call it before a long solve, so that a wrong output path costs no time.
void require_writable(const std::filesystem::path& path);

/// The same, and that writing `output` would not destroy `input`.
void require_other_file(const std::filesystem::path& input, const std::filesystem::path& output);

/// Replaces the contents of a file, and keeps its links, owner, mode and attributes. After a failure, what
/// was there is intact. A device, a pipe, a descriptor such as /dev/fd/3, and the file behind standard output
/// or standard error are appended to instead.
void write_file(const std::filesystem::path& path, std::string_view bytes);

}  // namespace minty::examples
