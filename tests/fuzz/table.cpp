// Any bytes as a file for `fit`: the encodings, the choice of format, and CSV.
#include "samples.hpp"

extern "C" int LLVMFuzzerTestOneInput(const char* data, std::size_t size) {
  return minty::examples::check_samples({data, size}, [&](const auto& text, auto share) {
    return minty::examples::parse_dataset(text, size % 5 == 0 ? "1" : "", share);
  });
}
