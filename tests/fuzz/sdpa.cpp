#include <minty/io/sdpa.hpp>

#include "cone_file.hpp"

extern "C" int LLVMFuzzerTestOneInput(const char* data, std::size_t size) {
  return fuzz_cone_reader(minty::read_sdpa, data, size);
}
