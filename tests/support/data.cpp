#include "support/data.hpp"

#include <cstdlib>

#include "support/catch.hpp"

namespace minty::test {

std::optional<std::filesystem::path> data_file(const std::filesystem::path& name) {
  const char* folder = std::getenv("MINTY_DATA_DIR");
  if (folder == nullptr || *folder == '\0') {
    WARN("skipped: set MINTY_DATA_DIR to a folder that holds " << name.string());
    return std::nullopt;
  }
  const std::filesystem::path path = folder / name;
  if (!std::filesystem::exists(path)) FAIL("MINTY_DATA_DIR is set, but " << path.string() << " is missing");
  return path;
}

}  // namespace minty::test
