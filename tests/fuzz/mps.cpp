#include <minty/io/mps.hpp>

#include "model_file.hpp"

extern "C" int LLVMFuzzerTestOneInput(const char* data, std::size_t size) {
  return fuzz_model_file(minty::read_mps, data, size);
}
