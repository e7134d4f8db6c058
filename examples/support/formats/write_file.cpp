// The half of files.hpp that writes: where a path leads, and whether it is appended to or replaced.
#include <charconv>
#include <cstdio>
#include <iostream>
#include <optional>

#include "support/formats/descriptor.hpp"
#include "support/formats/files.hpp"
#include "support/formats/replace.hpp"

namespace minty::examples {
namespace {

namespace fs = std::filesystem;

/// Such as /dev/fd/3 or /proc/self/fd/3, which stands for an open file and not for a name.
bool names_descriptor(const fs::path& path) {
  const fs::path folder = fs::weakly_canonical(path.parent_path());
  return folder == "/dev/fd" || (folder.filename() == "fd" && folder.native().starts_with("/proc/"));
}

/// Follows symbolic links, even to a file that is yet to be made.
fs::path end_of_links(const fs::path& start) {
  constexpr int most_links = 40;
  fs::path path = fs::absolute(start);
  for (int count = 0; !names_descriptor(path) && fs::is_symlink(path); ++count) {
    if (count == most_links) throw_errno(ELOOP);
    path = path.parent_path() / fs::read_symlink(path);
  }
  return path;
}

bool writes_to(int descriptor, const fs::path& path) {
  struct stat opened = {};
  struct stat named = {};
  return fstat(descriptor, &opened) == 0 && stat(path.c_str(), &named) == 0 &&
         opened.st_dev == named.st_dev && opened.st_ino == named.st_ino &&
         (fcntl(descriptor, F_GETFL) & O_ACCMODE) != O_RDONLY;
}

/// One that this program was given for the target. Writing through it keeps the order of all that goes there.
std::optional<int> descriptor_for(const fs::path& target) {
  int named = -1;
  if (const std::string name = target.filename(); names_descriptor(target))
    std::from_chars(name.data(), name.data() + name.size(), named);
  for (const int descriptor : {STDOUT_FILENO, STDERR_FILENO, named}) {
    if (writes_to(descriptor, target)) return descriptor;
  }
  return std::nullopt;
}

void append_through(int descriptor, std::string_view bytes) {
  std::cout.flush();
  std::fflush(nullptr);
  if (struct stat file = {}; fstat(descriptor, &file) == 0 && S_ISREG(file.st_mode))
    succeeded(lseek(descriptor, 0, SEEK_END));
  write_all(descriptor, bytes);
}

void check_target(const fs::path& target) {
  if (descriptor_for(target)) return;
  if (fs::is_directory(target)) throw_errno(EISDIR);
  // The link of a descriptor has the permissions that it was opened with.
  if (names_descriptor(target) && (!fs::exists(target) || (fs::symlink_status(target).permissions() &
                                                           fs::perms::owner_write) == fs::perms::none))
    throw_errno(EBADF);
  succeeded(access((fs::exists(target) ? target : target.parent_path()).c_str(), W_OK));
}

/// Calls `use` with the checked end of the path's links, and names the path in an error.
void with_target(const fs::path& path, const std::invocable<const fs::path&> auto& use) {
  try {
    const fs::path target = end_of_links(path);
    check_target(target);
    use(target);
  } catch (const std::system_error& error) {
    throw std::system_error(error.code(), "cannot write " + path.string());
  }
}

}  // namespace

void require_writable(const fs::path& path) {
  with_target(path, [](const fs::path& /*target*/) {});
}

void require_other_file(const fs::path& input, const fs::path& output) {
  if (std::error_code missing; equivalent(input, output, missing)) {
    throw std::invalid_argument("the output is the same file as the input, which would be lost");
  }
  require_writable(output);
}

void write_file(const fs::path& path, std::string_view bytes) {
  with_target(path, [&](const fs::path& target) {
    if (const std::optional<int> descriptor = descriptor_for(target)) {
      append_through(*descriptor, bytes);
    } else if (names_descriptor(target) || fs::is_other(target)) {
      write_all(Descriptor(open(target.c_str(), O_WRONLY | O_APPEND | O_NOCTTY)), bytes);
    } else {
      replace_contents(target, bytes);
    }
  });
}

}  // namespace minty::examples
