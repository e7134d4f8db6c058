// Any bytes as a file for `fit`: the encodings, the choice of format, and CSV.
#include "samples.hpp"

extern "C" int LLVMFuzzerTestOneInput(const char* data, std::size_t size) {
  return check_samples(size, [&](auto share) {
    return minty::examples::parse_dataset({data, size}, size % 5 == 0 ? "1" : "", share);
  });
}
