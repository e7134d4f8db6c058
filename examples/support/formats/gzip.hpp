// Text files that may be compressed.
#pragma once

#include <filesystem>
#include <string>

namespace minty::examples {

/// The bytes of a file, inflated if it is in gzip format, whatever its name. More than 8 GiB are refused.
std::string read_maybe_gzipped(const std::filesystem::path& path);

}  // namespace minty::examples
