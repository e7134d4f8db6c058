// A reader of samples either refuses its input, or gives finite numbers whose sizes fit together.
#pragma once

#include <cstdlib>
#include <stdexcept>

#include "support/formats/dataset.hpp"

/// `read(share)` returns a Dataset.
int check_samples(std::size_t size, const auto& read) {
  const minty::examples::Share share{.first = size % 3 == 0 ? 1 : 0, .count = size % 3 == 0 ? 2 : 1};
  try {
    const minty::examples::Dataset data = read(share);
    const bool sound = data.features.rows() == share.size_in(data.targets.size()) &&
                       data.targets.allFinite() && data.features.coeffs().allFinite() &&
                       (data.names.empty() || std::ssize(data.names) == data.features.cols());
    if (!sound) std::abort();
  } catch (const std::runtime_error& error) {
    if (std::string_view(error.what()).find('\n') != std::string_view::npos) std::abort();
  }
  return 0;
}
