// Any bytes as LIBSVM text.
#include "samples.hpp"

extern "C" int LLVMFuzzerTestOneInput(const char* data, std::size_t size) {
  return minty::examples::check_samples({data, size}, [&](const auto& text, auto share) {
    return minty::examples::parse_libsvm(text, share, std::vector<std::string>(size % 5 == 0 ? 1 : 0, "x2"));
  });
}
