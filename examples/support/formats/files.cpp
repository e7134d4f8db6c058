#include "support/formats/files.hpp"

#include <cerrno>
#include <cstdio>
#include <memory>

namespace minty::examples {
namespace {

namespace fs = std::filesystem;

struct Close {
  void operator()(std::FILE* file) const { static_cast<void>(std::fclose(file)); }
};

[[noreturn]] void cannot_read(const fs::path& path, int cause = errno) {
  throw std::system_error(cause, std::generic_category(), "cannot read " + path.string());
}

}  // namespace

Stream stream_file(const fs::path& path) {
  std::unique_ptr<std::FILE, Close> opened(std::fopen(path.c_str(), "rb"));
  if (!opened) cannot_read(path);
  return [path, file = std::shared_ptr<std::FILE>(std::move(opened))](std::string& out) {
    const std::size_t start = out.size();
    out.resize(start + stream_block);
    out.resize(start + std::fread(out.data() + start, 1, stream_block, file.get()));
    if (std::ferror(file.get()) != 0) cannot_read(path);
    return out.size() > start;
  };
}

bool is_pipe(const fs::path& path) {
  std::error_code missing;
  return fs::is_other(path, missing);
}

}  // namespace minty::examples
