// Eigen and operator new both end in malloc, so the count is taken there.
#include "support/allocation_count.hpp"

#include <atomic>
#include <cstdlib>

#if defined(__SANITIZE_ADDRESS__)
#define MINTY_SANITIZER_OWNS_MALLOC
#elif defined(__has_feature)
#if __has_feature(address_sanitizer)
#define MINTY_SANITIZER_OWNS_MALLOC
#endif
#endif

namespace {

std::atomic<std::size_t> allocations = 0;

}  // namespace

std::size_t minty::test::allocation_count() { return allocations; }

// NOLINTBEGIN: these names belong to the C library and the sanitizer.
extern "C" {
#ifdef MINTY_SANITIZER_OWNS_MALLOC
void __sanitizer_malloc_hook(const volatile void* /*pointer*/, std::size_t /*size*/) { ++allocations; }
#else
void* __libc_malloc(std::size_t size);
void* __libc_calloc(std::size_t count, std::size_t size);
void* __libc_realloc(void* pointer, std::size_t size);

void* malloc(std::size_t size) noexcept { return ++allocations, __libc_malloc(size); }
void* calloc(std::size_t count, std::size_t size) noexcept {
  return ++allocations, __libc_calloc(count, size);
}
void* realloc(void* pointer, std::size_t size) noexcept {
  return ++allocations, __libc_realloc(pointer, size);
}
#endif
}
// NOLINTEND
