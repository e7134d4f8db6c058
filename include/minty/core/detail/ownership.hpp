// What is stored for an argument: expressions are evaluated; Eigen::Map and std::cref borrow.
#pragma once

#include <functional>
#include <minty/core/types.hpp>

namespace minty::detail {

template <class T>
inline constexpr bool is_eigen_map = false;
template <class Plain, int Alignment, class Stride>
inline constexpr bool is_eigen_map<Eigen::Map<Plain, Alignment, Stride>> = true;

template <class T>
auto owned_type() {
  if constexpr (std::integral<T>) {
    return std::type_identity<double>{};
  } else if constexpr (Dense<T> && !is_eigen_map<T>) {
    using Matrix = Eigen::Matrix<typename T::Scalar, T::RowsAtCompileTime, T::ColsAtCompileTime>;
    using Plain = typename T::PlainObject;
    return std::type_identity<
        std::conditional_t<std::derived_from<Plain, Eigen::ArrayBase<Plain>>, Matrix, Plain>>{};
  } else if constexpr (Sparse<T> && !is_eigen_map<T>) {
    return std::type_identity<typename T::PlainObject>{};
  } else {
    return std::type_identity<T>{};
  }
}

/// The type that stores an argument of type T.
template <class T>
using Owned = typename decltype(owned_type<std::remove_cvref_t<T>>())::type;

template <class T>
auto owned_entries_type() {
  if constexpr (requires { requires Dense<T> && bool{T::IsRowMajor} && !T::IsVectorAtCompileTime; }) {
    return std::type_identity<
        Eigen::Matrix<typename T::Scalar, T::RowsAtCompileTime, T::ColsAtCompileTime>>{};
  } else {
    return std::type_identity<T>{};
  }
}

/// The same for a parameter with a value for each entry, which must lie column by column.
template <class T>
using OwnedEntries = typename decltype(owned_entries_type<Owned<T>>())::type;

/// A constructor's parameter. Nothing is deduced from it, so only the guides, which apply `Owned`, count.
template <class T>
using Given = std::type_identity_t<T>;

/// The type that a stored value is used as: `std::reference_wrapper<const T>` gives T.
template <class T>
using Held = std::remove_cvref_t<std::unwrap_ref_decay_t<T>>;

/// The stored value, or the one that it borrows.
template <class T>
auto& held(T& stored) {
  if constexpr (std::same_as<Held<T>, std::remove_cv_t<T>>) {
    return stored;
  } else {
    return stored.get();
  }
}

/// The type that `held` gives: const where the value is borrowed through std::cref.
template <class T>
using Reached = std::remove_reference_t<decltype(held(std::declval<T&>()))>;

}  // namespace minty::detail
