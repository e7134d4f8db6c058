// Whole files in and out. A failure throws an error that names the file and the cause.
#pragma once

#include <filesystem>
#include <string>
#include <string_view>

namespace minty::examples {

std::string read_file(const std::filesystem::path& path);

/// Call it before a long solve, so that a wrong output path costs no time.
void require_writable(const std::filesystem::path& path);

/// The same, and that writing `output` would not destroy `input`.
void require_other_file(const std::filesystem::path& input, const std::filesystem::path& output);

/// Replaces the file in one step: after a failure, what was there is intact. A link is followed, and a device
/// or a pipe is written to directly.
void write_file(const std::filesystem::path& path, std::string_view bytes);

}  // namespace minty::examples
