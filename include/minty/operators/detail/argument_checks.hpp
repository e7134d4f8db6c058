// What factories ask of their arguments, with messages that say what to do.
#pragma once

#include <minty/core/detail/outputs.hpp>
#include <minty/linear/detail/products.hpp>
#include <minty/operators/detail/parameters.hpp>

namespace minty::detail {

// Each sentence is in a class, and each check deduces its type from that. When one fails, clang then drops
// the factory's call, and says nothing of the code that uses its result.
template <bool Met>
struct NeedsResolvent {
  static_assert(Met,
                "minty: this argument must be an operator with resolvent(x, step, out), such as "
                "prox::L1{0.1}. Wrap a lambda in minty::make_resolvent, and a matrix in minty::Affine");
  static constexpr bool met = Met;
};

template <bool Met>
struct NeedsForward {
  static_assert(Met,
                "minty: this argument must be a forward operator with apply(x, out), such as a smooth loss. "
                "Wrap a lambda in minty::make_forward, and a matrix in minty::Affine");
  static constexpr bool met = Met;
};

template <bool Met>
struct NeedsLinearMap {
  static_assert(Met,
                "minty: this argument must be an Eigen matrix, or have rows(), cols(), apply(x, out) and "
                "apply_adjoint(y, out). Wrap lambdas in minty::make_linear_map");
  static constexpr bool met = Met;
};

template <class... Ops>
constexpr auto check_resolvents() {
  return NeedsResolvent<(Resolvent<Ops> && ...)>::met && NeedsOneScalar<(ShareScalar<Ops> && ...)>::met &&
         NeedsReference<!((ResolventCopies<Held<Ops>> || ResolventCopies<Held<Ops>, double>) || ...)>::met;
}

template <class... Ops>
constexpr auto check_forward() {
  return NeedsForward<(ForwardOperator<Ops> && ...)>::met && NeedsOneScalar<(ShareScalar<Ops> && ...)>::met &&
         NeedsReference<!(ApplyCopies<Held<Ops>> || ...)>::met;
}

template <class... Maps>
constexpr auto check_linear_maps() {
  return NeedsLinearMap<(LinearMap<Maps> && ...)>::met && NeedsOneScalar<(ShareScalar<Maps> && ...)>::met &&
         NeedsReference<!((ApplyCopies<Held<Maps>> || AdjointCopies<Held<Maps>>) || ...)>::met;
}

/// For a factory that computes with its arguments together. Others leave a mix to `solve`.
template <class... Parts>
constexpr auto check_scalars() {
  return NeedsOneScalar<ShareScalar<Parts...>>::met;
}

template <class... Parts>
concept FixesVector = !std::is_void_v<VectorOf<Parts...>>;

/// The scalar of a linear map, or else of the first operator that has one, or else double.
template <class K, class... Ops>
auto common_scalar() {
  if constexpr (!std::is_void_v<FirstScalar<K>>) {
    return FirstScalar<K>{};
  } else if constexpr (FixesVector<Ops...>) {
    return RealOf<VectorOf<Ops...>>{};
  } else {
    return double{};
  }
}

template <class K, class... Ops>
using CommonScalar = decltype(common_scalar<K, Ops...>());

}  // namespace minty::detail
