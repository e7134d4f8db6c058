#include "support/formats/replace.hpp"

#ifdef __linux__
#include <linux/limits.h>
#include <sys/xattr.h>
#endif

#include <algorithm>
#include <csignal>
#include <fstream>
#include <map>
#include <optional>
#include <random>
#include <sstream>

#include "support/formats/descriptor.hpp"

namespace minty::examples {
namespace {

namespace fs = std::filesystem;

/// While it lives, Ctrl-C and its like wait, so that they leave no half of a file.
class HeldSignals {
 public:
  HeldSignals() {
    sigset_t held;
    sigemptyset(&held);
    for (const int signal : {SIGHUP, SIGINT, SIGTERM}) sigaddset(&held, signal);
    pthread_sigmask(SIG_BLOCK, &held, &before_);
  }
  HeldSignals(const HeldSignals&) = delete;
  HeldSignals& operator=(const HeldSignals&) = delete;
  ~HeldSignals() { pthread_sigmask(SIG_SETMASK, &before_, nullptr); }

 private:
  sigset_t before_{};
};

/// A new file beside the target. It is removed unless it takes the target's place.
class Draft {
 public:
  Draft(const fs::path& target, mode_t mode)
      : path_(target.parent_path() / (".minty-" + std::to_string(std::random_device{}()) + ".part")),
        file_(open(path_.c_str(), O_WRONLY | O_CREAT | O_EXCL, mode)) {}
  ~Draft() { unlink(path_.c_str()); }

  const fs::path& path() const { return path_; }
  int file() const { return file_; }

  void fill(std::string_view bytes) const {
    write_all(file_, bytes);
    succeeded(fsync(file_));
  }

 private:
  fs::path path_;
  Descriptor file_;
};

#ifdef __linux__
/// They include the access control list. None if one cannot be read.
std::optional<std::map<std::string, std::string>> extended_attributes(const fs::path& path) {
  std::string buffer(std::max(XATTR_LIST_MAX, XATTR_SIZE_MAX), '\0');
  ssize_t size = listxattr(path.c_str(), buffer.data(), buffer.size());
  if (size < 0 && errno != ENOTSUP) return std::nullopt;
  std::istringstream names(buffer.substr(0, size < 0 ? 0 : static_cast<std::size_t>(size)));
  std::map<std::string, std::string> attributes;
  for (std::string name; std::getline(names, name, '\0');) {
    size = getxattr(path.c_str(), name.c_str(), buffer.data(), buffer.size());
    if (size < 0) return std::nullopt;
    attributes[name] = buffer.substr(0, static_cast<std::size_t>(size));
  }
  return attributes;
}

bool copy_attributes(const fs::path& target, const Draft& draft) {
  const auto wanted = extended_attributes(target);
  if (!wanted) return false;
  for (const auto& [name, value] : *wanted)
    fsetxattr(draft.file(), name.c_str(), value.data(), value.size(), 0);
  return extended_attributes(draft.path()) == wanted;
}
#else
bool copy_attributes(const fs::path& /*target*/, const Draft& /*draft*/) { return false; }
#endif

/// False if no draft can stand for the target, which is then as it was.
bool replace_by_draft(const fs::path& target, const struct stat& old, std::string_view bytes) {
  if (old.st_nlink > 1 || access(target.parent_path().c_str(), W_OK) != 0) return false;
  const Draft draft(target, S_IRUSR | S_IWUSR);
  draft.fill(bytes);
  // A change of owner clears bits of the mode, so it comes first.
  return fchown(draft.file(), old.st_uid, old.st_gid) == 0 && copy_attributes(target, draft) &&
         fchmod(draft.file(), old.st_mode & ~mode_t{S_IFMT}) == 0 &&
         std::rename(draft.path().c_str(), target.c_str()) == 0;
}

void write_at(int file, std::size_t offset, std::string_view bytes) {
  succeeded(lseek(file, static_cast<off_t>(offset), SEEK_SET));
  write_all(file, bytes);
}

/// What lies past the old end is written first, so that a full disk shows before an old byte has changed.
void overwrite(const fs::path& target, const struct stat& old, std::string_view bytes) {
  const Descriptor file(open(target.c_str(), O_WRONLY));
  const auto shared = static_cast<std::size_t>(std::min(old.st_size, static_cast<off_t>(bytes.size())));
  std::string saved(shared, '\0');
  if (!std::ifstream(target, std::ios::binary).read(saved.data(), std::ssize(saved))) saved.clear();
  try {
    write_at(file, shared, bytes.substr(shared));
    write_at(file, 0, bytes.substr(0, shared));
    succeeded(fsync(file));
    succeeded(ftruncate(file, static_cast<off_t>(bytes.size())));
  } catch (const std::system_error&) {
    if (shared < bytes.size()) succeeded(ftruncate(file, old.st_size));
    write_at(file, 0, saved);
    throw;
  }
}

}  // namespace

void replace_contents(const fs::path& target, std::string_view bytes) {
  const HeldSignals held;
  if (struct stat old = {}; stat(target.c_str(), &old) == 0) {
    if (!replace_by_draft(target, old, bytes)) overwrite(target, old, bytes);
    return;
  }
  constexpr mode_t as_umask_allows = 0666;
  const Draft draft(target, as_umask_allows);
  draft.fill(bytes);
  succeeded(std::rename(draft.path().c_str(), target.c_str()));
}

}  // namespace minty::examples
