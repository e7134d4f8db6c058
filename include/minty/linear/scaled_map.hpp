// x ↦ scale · Kx.
#pragma once

#include <minty/linear/identity.hpp>
#include <minty/linear/product_map.hpp>

namespace minty {

template <LinearMap K>
auto scaled_map(K&& map, double scale) {
  const Identity factor(detail::held(map).rows(), scale);
  return minty::product_map(factor, std::forward<K>(map));
}

}  // namespace minty
