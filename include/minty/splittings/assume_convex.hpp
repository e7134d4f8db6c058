// Lets a policy that needs a convex function drive any splitting. On a rotation, Güler's methods diverge.
#pragma once

#include <minty/core/concepts.hpp>

namespace minty {
namespace detail {

template <Splitting S>
struct AssumedConvex : S {
  static constexpr Traits traits = with_trait(traits_of<S>, &Traits::subdifferential, true);
};

}  // namespace detail

/// The same splitting, declared to be the prox of a convex function. Nothing checks that it is.
template <Splitting S>
auto assume_convex(S splitting) {
  return detail::AssumedConvex<S>{std::move(splitting)};
}

}  // namespace minty
