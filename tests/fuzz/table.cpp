// Any bytes as a file for `fit`: the encodings, the choice of format, and CSV.
#include "samples.hpp"

extern "C" int LLVMFuzzerTestOneInput(const char* data, std::size_t size) {
  return minty::examples::check_samples({data, size}, [&](const auto& text, auto share) {
    minty::examples::Reading reading;
    if (size % 5 == 0) reading.target = "1";
    if (size % 11 == 0) reading.drop = {"2"};
    if (size % 13 < 2) reading.header = size % 13 == 0;
    reading.keep_index = size % 17 == 0;
    return minty::examples::parse_dataset(text, reading, share);
  });
}
