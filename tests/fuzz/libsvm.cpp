// Any bytes as LIBSVM text.
#include "samples.hpp"

extern "C" int LLVMFuzzerTestOneInput(const char* data, std::size_t size) {
  return check_samples(size, [&](auto share) { return minty::examples::parse_libsvm({data, size}, share); });
}
