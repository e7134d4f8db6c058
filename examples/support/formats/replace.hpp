// New contents for a regular file, with nothing else about it lost.
#pragma once

#include <filesystem>
#include <string_view>

namespace minty::examples {

/// `target` is no symbolic link, and need not exist. A finished draft takes its name in one step. Where a
/// draft cannot be the same in all else, the file is overwritten, and restored after a failure.
void replace_contents(const std::filesystem::path& target, std::string_view bytes);

}  // namespace minty::examples
