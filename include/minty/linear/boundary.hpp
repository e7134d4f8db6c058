// What a convolution takes to lie beyond the ends of a b c d.
#pragma once

#include <minty/core/types.hpp>

namespace minty {
namespace boundary {

struct Periodic {};   ///< c d | a b c d | a b
struct Zero {};       ///< 0 0 | a b c d | 0 0
struct Reflected {};  ///< b a | a b c d | d c

}  // namespace boundary

namespace detail {

/// Which of n entries stands at position i, or −1 for none.
inline Index entry_at(boundary::Periodic /*rule*/, Index i, Index n) { return (i % n + n) % n; }
inline Index entry_at(boundary::Zero /*rule*/, Index i, Index n) { return 0 <= i && i < n ? i : -1; }
inline Index entry_at(boundary::Reflected /*rule*/, Index i, Index n) {
  const Index place = entry_at(boundary::Periodic{}, i, 2 * n);
  return std::min(place, 2 * n - 1 - place);
}

template <class Rule>
concept Boundary = requires(Rule rule) { detail::entry_at(rule, Index{}, Index{}); };

}  // namespace detail
}  // namespace minty
