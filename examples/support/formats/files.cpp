#include "support/formats/files.hpp"

#include <unistd.h>

#include <cerrno>
#include <cstdio>
#include <memory>

namespace minty::examples {
namespace {

namespace fs = std::filesystem;

struct Close {
  void operator()(std::FILE* file) const { static_cast<void>(std::fclose(file)); }
};
using File = std::unique_ptr<std::FILE, Close>;

[[noreturn]] void fail(const std::string& verb, const fs::path& path, int cause = errno) {
  throw std::system_error(cause, std::generic_category(), "cannot " + verb + " " + path.string());
}

bool put(const File& file, std::string_view bytes) {
  return file && std::fwrite(bytes.data(), 1, bytes.size(), file.get()) == bytes.size() &&
         std::fflush(file.get()) == 0;
}

fs::path resolved(const fs::path& path) { return fs::weakly_canonical(fs::absolute(path)); }

}  // namespace

Stream stream_file(const fs::path& path) {
  File opened(std::fopen(path.c_str(), "rb"));
  if (!opened) fail("read", path);
  return [path, file = std::shared_ptr<std::FILE>(std::move(opened))](std::string& out) {
    const std::size_t start = out.size();
    out.resize(start + stream_block);
    out.resize(start + std::fread(out.data() + start, 1, stream_block, file.get()));
    if (std::ferror(file.get()) != 0) fail("read", path);
    return out.size() > start;
  };
}

std::string read_file(const fs::path& path) {
  std::string bytes;
  fill(stream_file(path), bytes, bytes.max_size());
  return bytes;
}

bool is_pipe(const fs::path& path) {
  std::error_code missing;
  return fs::is_other(path, missing);
}

void require_writable(const fs::path& path) {
  if (access(path.c_str(), W_OK) != 0 && errno != ENOENT) fail("write", path);
  if (fs::is_directory(path)) fail("write", path, EISDIR);
  if (!fs::is_other(path) && access(resolved(path).parent_path().c_str(), W_OK) != 0) fail("write", path);
}

void require_other_file(const std::filesystem::path& input, const std::filesystem::path& output) {
  if (std::error_code missing; equivalent(input, output, missing)) {
    throw std::invalid_argument("the output is the same file as the input, which would be lost");
  }
  require_writable(output);
}

void write_file(const fs::path& path, std::string_view bytes) {
  require_writable(path);
  if (fs::is_other(path)) {
    const File device(std::fopen(path.c_str(), "wb"));
    if (!put(device, bytes)) fail("write", path);
    return;
  }

  const fs::path target = resolved(path);
  const fs::path draft = target.parent_path() / (".minty-" + std::to_string(getpid()) + ".part");
  const File file(std::fopen(draft.c_str(), "wbx"));
  if (!file) fail("write", path);
  std::error_code ignored;
  if (fs::exists(target)) fs::permissions(draft, fs::status(target).permissions(), ignored);
  if (!put(file, bytes) || fsync(fileno(file.get())) != 0 ||
      std::rename(draft.c_str(), target.c_str()) != 0) {
    const int cause = errno;
    fs::remove(draft, ignored);
    fail("write", path, cause);
  }
}

}  // namespace minty::examples
