// Text files that may be compressed.
#pragma once

#include <filesystem>

#include "support/formats/stream.hpp"

namespace minty::examples {

/// Inflates the bytes if they are in gzip format, and otherwise passes them on.
Stream inflated(Stream bytes);

/// The bytes of a file, inflated if it is in gzip format, whatever its name. More than 4 GiB are refused, as
/// soon as the file's size or its rate of inflation shows them, and so is a pipe of more than 1 GiB.
Stream stream_maybe_gzipped(const std::filesystem::path& path);

/// All of those bytes. An error names the file.
std::string read_maybe_gzipped(const std::filesystem::path& path);

}  // namespace minty::examples
