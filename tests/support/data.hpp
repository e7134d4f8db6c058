// Real data, which is kept outside the repository.
#pragma once

#include <filesystem>
#include <optional>

namespace minty::test {

/// The path of `name` under MINTY_DATA_DIR. If that variable is unset, says that the test is skipped and
/// returns nothing. If it is set and the file is missing, fails the test.
std::optional<std::filesystem::path> data_file(const std::filesystem::path& name);

}  // namespace minty::test
