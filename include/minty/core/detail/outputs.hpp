// Refuses a user's function that takes its output by value. It would write to a copy, and the run would
// converge at once. A view such as Eigen::Ref may be taken by value.
#pragma once

#include <minty/core/detail/ownership.hpp>
#include <tuple>

namespace minty::detail {

template <bool Met>
struct NeedsReference {
  static_assert(
      Met,
      "minty: this function takes its output by value, so what it writes is lost: take it as auto& or "
      "Eigen::VectorXd&");
  static constexpr bool met = Met;
};

template <bool ByValue>
constexpr bool check_output() {
  return NeedsReference<!ByValue>::met;
}

template <class V>
concept OwnsEntries = std::derived_from<V, Eigen::PlainObjectBase<V>>;

struct RivalWins {};

/// F with one more overload. Which of them a call picks shows how F takes a parameter, and never
/// instantiates a generic F with types that it was not written for.
template <class F, class... Parameters>
struct WithRival : F {
  using F::operator();
  RivalWins operator()(Parameters...);
};

template <class F, class Before, class V, class After>
struct OutputOf;

template <class F, class... Before, class V, class... After>
struct OutputOf<F, std::tuple<Before...>, V, std::tuple<After...>> {
  /// Only a parameter that names an owning type takes both {} and a constant.
  static constexpr bool names_a_copy() {
    return requires(F& f, const V& constant) {
      f(std::declval<Before>()..., {}, std::declval<After>()...);
      f(std::declval<Before>()..., constant, std::declval<After>()...);
    };
  }

  template <class Parameter>
  static constexpr bool loses_to() {
    return requires(WithRival<F, Before..., Parameter, After...>& f, V& out) {
      { f(std::declval<Before>()..., out, std::declval<After>()...) } -> std::same_as<RivalWins>;
    };
  }

  /// Every reference to V beats the first rival. `auto` ties with it, and so loses as a template, but unlike
  /// a view or a reference to a base, it beats the second.
  static constexpr bool is_copied() {
    if constexpr (!OwnsEntries<V>) {
      return false;
    } else if constexpr (names_a_copy()) {
      return true;
    } else if constexpr (std::is_class_v<F> && !std::is_final_v<F>) {
      return loses_to<const volatile V&>() && !loses_to<Eigen::PlainObjectBase<V>&>();
    } else {
      return false;
    }
  }
};

/// Whether a call of F with these arguments copies the one at `Place`.
template <class F, std::size_t Place, class... Arguments>
constexpr bool copies_argument() {
  using All = std::tuple<Arguments...>;
  return []<std::size_t... Earlier, std::size_t... Later>(std::index_sequence<Earlier...> /*earlier*/,
                                                          std::index_sequence<Later...> /*later*/) {
    return OutputOf<Held<F>, std::tuple<std::tuple_element_t<Earlier, All>...>,
                    std::remove_cvref_t<std::tuple_element_t<Place, All>>,
                    std::tuple<std::tuple_element_t<Place + 1 + Later, All>...>>::is_copied();
  }(std::make_index_sequence<Place>(), std::make_index_sequence<sizeof...(Arguments) - Place - 1>());
}

/// A user's function whose arguments at `Places`, from 0, are outputs.
template <class Function, std::size_t... Places>
struct Writing {
  mutable Function function;

  template <class... Arguments>
  static constexpr bool copies = (copies_argument<Function, Places, Arguments...>() || ...);

  template <class... Arguments>
  decltype(auto) operator()(Arguments&&... arguments) const {
    check_output<copies<Arguments&&...>>();
    return function(std::forward<Arguments>(arguments)...);
  }
};

/// A parameter that is taken by value accepts a temporary of this type, but no variable.
struct Uncopyable : Eigen::VectorXd {
  Uncopyable() = default;
  Uncopyable(const Uncopyable&) = delete;
  Uncopyable& operator=(const Uncopyable&) = delete;
  using Eigen::VectorXd::operator=;
};

// The same of the members of a user's type, whose overloads may be private, and so can be given no rival.
template <class Op, class... Tolerance>
concept ResolventCopies =
    requires(Op& op, const Eigen::VectorXd& x) {
      op.resolvent(x, 1.0, {}, Tolerance{}...);
      op.resolvent(x, 1.0, x, Tolerance{}...);
    } ||
    (
        requires(Op& op, const Eigen::VectorXd& x) { op.resolvent(x, 1.0, Uncopyable(), Tolerance{}...); } &&
        !requires(Op& op, const Eigen::VectorXd& x, Uncopyable& out) {
          op.resolvent(x, 1.0, out, Tolerance{}...);
        });

template <class Op>
concept ApplyCopies =
    requires(Op& op, const Eigen::VectorXd& x) {
      op.apply(x, {});
      op.apply(x, x);
    } ||
    (
        requires(Op& op, const Eigen::VectorXd& x) { op.apply(x, Uncopyable()); } &&
        !requires(Op& op, const Eigen::VectorXd& x, Uncopyable& out) { op.apply(x, out); });

template <class K>
concept AdjointCopies =
    requires(K& map, const Eigen::VectorXd& y) {
      map.apply_adjoint(y, {});
      map.apply_adjoint(y, y);
    } ||
    (
        requires(K& map, const Eigen::VectorXd& y) { map.apply_adjoint(y, Uncopyable()); } &&
        !requires(K& map, const Eigen::VectorXd& y, Uncopyable& out) { map.apply_adjoint(y, out); });

}  // namespace minty::detail
