// Any bytes as LIBSVM text.
#include "samples.hpp"

extern "C" int LLVMFuzzerTestOneInput(const char* data, std::size_t size) {
  return minty::examples::check_samples({data, size}, minty::examples::parse_libsvm);
}
