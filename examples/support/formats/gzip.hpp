// Text files that may be compressed.
#pragma once

#include <filesystem>

#include "support/formats/stream.hpp"

namespace minty::examples {

/// Inflates the bytes if they are in gzip format, and otherwise passes them on.
Stream inflated(Stream bytes);

/// The bytes of a file, inflated if it is in gzip format, whatever its name. More than 8 GiB are refused.
std::string read_maybe_gzipped(const std::filesystem::path& path);

}  // namespace minty::examples
