// What factories ask of their arguments, with messages that say what to do.
#pragma once

#include <minty/core/detail/outputs.hpp>
#include <minty/linear/detail/products.hpp>
#include <minty/operators/detail/parameters.hpp>

namespace minty::detail {

template <class... Ops>
constexpr bool check_resolvents() {
  static_assert((Resolvent<Ops> && ...),
                "minty: this argument must be an operator with resolvent(x, step, out), such as "
                "prox::L1{0.1}. Wrap a lambda in minty::make_resolvent, and a matrix in minty::Affine");
  return (Resolvent<Ops> && ...) &&
         check_output<((ResolventCopies<Held<Ops>> || ResolventCopies<Held<Ops>, double>) || ...)>();
}

template <class... Ops>
constexpr bool check_forward() {
  static_assert((ForwardOperator<Ops> && ...),
                "minty: this argument must be a forward operator with apply(x, out), such as a smooth loss. "
                "Wrap a lambda in minty::make_forward, and a matrix in minty::Affine");
  return (ForwardOperator<Ops> && ...) && check_output<(ApplyCopies<Held<Ops>> || ...)>();
}

template <class... Maps>
constexpr bool check_linear_maps() {
  static_assert((LinearMap<Maps> && ...),
                "minty: this argument must be an Eigen matrix, or have rows(), cols(), apply(x, out) and "
                "apply_adjoint(y, out). Wrap lambdas in minty::make_linear_map");
  return (LinearMap<Maps> && ...) &&
         check_output<((ApplyCopies<Held<Maps>> || AdjointCopies<Held<Maps>>) || ...)>();
}

template <class... Parts>
concept FixesVector = !std::is_void_v<VectorOf<Parts...>>;

/// The scalar of a linear map, or else of the first operator that has one, or else double.
template <class K, class... Ops>
auto common_scalar() {
  if constexpr (!std::is_void_v<FirstScalar<K>>) {
    return typename Held<K>::Scalar{};
  } else if constexpr (FixesVector<Ops...>) {
    return typename VectorOf<Ops...>::Scalar{};
  } else {
    return double{};
  }
}

template <class K, class... Ops>
using CommonScalar = decltype(common_scalar<K, Ops...>());

}  // namespace minty::detail
