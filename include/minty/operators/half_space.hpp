// The indicator of {x : ⟨a, x⟩ ≤ b}.
#pragma once

#include <minty/operators/slab.hpp>

namespace minty::prox {

template <class Normal>
struct HalfSpace : Slab<Normal> {
  using DataParts = detail::PartsOf<HalfSpace, Normal>;

  HalfSpace(detail::Given<Normal> normal, double bound) : Slab<Normal>(std::move(normal), -infinity, bound) {}
};

template <class Normal>
HalfSpace(Normal, double) -> HalfSpace<detail::Owned<Normal>>;

}  // namespace minty::prox
