// A reader of samples either refuses its input, or gives finite numbers whose sizes fit together. A share
// that reads it in tiny blocks gets the same error, or its own rows of the same samples.
#pragma once

#include <cstdlib>
#include <stdexcept>

#include "support/formats/dataset.hpp"

namespace minty::examples {

inline bool is_sound(const Dataset& data) {
  return data.features.rows() == data.targets.size() && data.targets.allFinite() &&
         data.features.coeffs().allFinite() &&
         (data.names.empty() || std::ssize(data.names) == data.features.cols());
}

inline bool is_share_of(const Dataset& part, const Dataset& all, Share share) {
  Eigen::Index row = 0;
  if (part.features.cols() != all.features.cols()) return false;
  for (Eigen::Index sample = share.first; sample < all.targets.size(); sample += share.count, ++row) {
    if (row == part.targets.size() || part.targets[row] != all.targets[sample] ||
        (all.features.cols() > 0 &&
         (part.features.row(row) - all.features.row(sample)).cwiseAbs().sum() != 0))
      return false;
  }
  return row == part.targets.size() && part.names == all.names && part.classes == all.classes &&
         part.levels == all.levels;
}

int check_samples(std::string_view bytes, const std::invocable<Text, Share> auto& read) {
  const auto attempt = [&](std::size_t block, Share share, std::optional<Dataset>& data) -> std::string {
    try {
      data.emplace(read(Text([=] { return stream_of(bytes, block); }), share));
      if (!is_sound(*data)) std::abort();
      return "";
    } catch (const std::runtime_error& error) {
      return error.what();
    }
  };
  const Share share{.first = std::ssize(bytes) % 3, .count = 3};
  std::optional<Dataset> all, part;
  const std::string error = attempt(stream_block, {}, all);
  const std::string own_error = attempt(1 + bytes.size() % 7, share, part);
  // Binary data are refused with their block, which may or may not come before a bad line.
  const bool agree = error == own_error || (!part && error.starts_with("it is not text"));
  if (!agree || error.find('\n') != std::string::npos || (all && !is_share_of(*part, *all, share)))
    std::abort();
  return 0;
}

}  // namespace minty::examples
