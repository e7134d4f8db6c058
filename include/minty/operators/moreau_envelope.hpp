// x ↦ min_u f(u) + ‖x − u‖²/(2·index): a smooth function with the minimisers of f.
#pragma once

#include <minty/operators/yosida.hpp>

namespace minty {

/// Its gradient is the Yosida approximation of ∂f.
template <class F>
auto moreau_envelope(F f, double index = 1) {
  return minty::yosida(std::move(f), index);
}

}  // namespace minty
