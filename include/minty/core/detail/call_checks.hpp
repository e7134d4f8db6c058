// What `solve` and `iterate` ask of their arguments. Each check states its cause in one sentence, and returns
// whether it passed, so that the caller compiles nothing more after a mistake.
#pragma once

#include <minty/core/detail/composition.hpp>
#include <minty/core/detail/data_scalars.hpp>
#include <minty/core/detail/formed_run.hpp>
#include <minty/core/options.hpp>
#include <minty/core/result.hpp>

namespace minty::detail {

// Both a static_assert and an attribute need a literal.
#define MINTY_NEEDS_SPLITTING                                                                               \
  "minty: the first argument must be a splitting, such as inclusion(f) or douglas_rachford(f, g), and not " \
  "an operator or a policy"
#define MINTY_NEEDS_ORDER "minty: the arguments go in the order splitting, policy, start, options, observer"

#if defined(__clang__) || (defined(__GNUC__) && __GNUC__ >= 12)
#define MINTY_UNAVAILABLE(message) __attribute__((unavailable(message)))
#else
#define MINTY_UNAVAILABLE(message) [[deprecated(message)]]
#endif

/// As for `NamesBind`, the name is found by its clash with this.
struct OtherCall {
  void operator()();
};

template <class T>
struct BesideOtherCall : T, OtherCall {};

template <class T>
concept LacksCall =
    std::is_class_v<T> && !std::is_final_v<T> && requires { &BesideOtherCall<T>::operator(); };

template <class T>
concept IsStart = std::is_class_v<T> && std::derived_from<T, Eigen::MatrixBase<T>>;

/// A policy or a start that follows the options lands in the place of the observer.
template <class T>
concept BelongsBeforeOptions = IsStart<T> || (LacksCall<T> && Policy<T>);

template <class Observer>
constexpr bool check_order() {
  constexpr bool in_order = !BelongsBeforeOptions<std::remove_cvref_t<Observer>>;
  static_assert(in_order, MINTY_NEEDS_ORDER);
  return in_order;
}

/// A smooth operator has `apply`, and so passes for a splitting until it is asked for a start.
template <class S>
constexpr bool check_own_start() {
  if constexpr (!HasInitialState<S>) {
    constexpr bool is_operator = Resolvent<S>;
    static_assert(!is_operator, MINTY_NEEDS_SPLITTING);
    static_assert(is_operator,
                  "minty: no part of this splitting fixes the length of its state, so pass a start vector");
  }
  return HasInitialState<S>;
}

/// The splitting's own `apply` does, or, by its account, a user's function that it calls with this state.
template <class S, class State>
concept CopiesOutput = S::template copies_output<State> || (IsMap<S> && ApplyCopies<S>);

template <class S>
concept HasComplexVariable = decltype(S::variable_forms.x)::is_complex;

/// Of a start that is a matrix or complex, and of any start for a complex variable.
template <class S, class Start>
constexpr bool check_form() {
  constexpr bool is_flattened = !HoldComplex<S>;
  constexpr bool takes_a_point = IsFlat<Start> || StateIsPoint<S> || requires { S::starts_at_x; };
  constexpr bool is_state = IsFlat<Start> && !StateIsPoint<S>;
  constexpr bool fits = Complex<Start> == HasComplexVariable<S> || is_state ||
                        (CanRemake<S> && requires { requires S::may_be_complex; });
  static_assert(is_flattened, "minty: this splitting takes only real data");
  static_assert(
      takes_a_point || !is_flattened,
      "minty: the state of this splitting is no point like x, so make the start with state_from(x, dual)");
  static_assert(fits || !takes_a_point || !is_flattened,
                "minty: the start must be complex where the data are, and real where they are real or an "
                "operator needs an order");
  return is_flattened && takes_a_point && fits;
}

template <class S, class P, class Start>
constexpr auto check_run() {
  constexpr bool is_floating = std::floating_point<RealOf<Start>>;
  static_assert(
      is_floating,
      "minty: the start must be an Eigen vector of float, double or long double, or a matrix or a complex "
      "one of those");
  if constexpr (!is_floating) {
    return false;
  } else if constexpr (!ShareScalar<S>) {
    return NeedsOneScalar<ShareScalar<S>>::met;
  } else {
    constexpr bool start_fits = ShareScalar<S, VectorLike<Start>>;
    static_assert(start_fits,
                  "minty: the start must have the same scalar type as the splitting's vectors and matrices, "
                  "so convert it with .cast<double>() or .cast<float>()");
    return start_fits && check_form<S, Start>() && check_compatible<S, P>() &&
           NeedsReference<!CopiesOutput<S, RealEntries<Start>>>::met;
  }
}

// Some mistakes match no overload, and the compiler would only list them all. So further overloads take them,
// by conversions that are marked unavailable. A conversion ranks last, so those never take a call from
// another function; and unlike a static_assert, the mark leaves `requires { solve(...); }` false.

/// What those overloads return. g++ overlooks the mark inside `requires`, but not an incomplete type; clang
/// would report the incomplete type in place of the mark.
#ifdef __clang__
struct Refused : Result<Eigen::VectorXd> {
  const Summary* begin() const;
  const Summary* end() const;
};
#else
struct Refused;
#endif

struct AnyArgument {
  AnyArgument() = default;
  template <class T>
    requires(!std::same_as<T, Options>)
  AnyArgument(const T& /*argument*/);
};

struct NoSplitting {
  template <class T>
    requires(!Splitting<T> && (Resolvent<T> || Policy<T>))
  MINTY_UNAVAILABLE(MINTY_NEEDS_SPLITTING) NoSplitting(const T& /*argument*/);
};

struct AnySplitting {
  template <Splitting S>
  AnySplitting(const S& /*splitting*/);
};

struct OutOfOrder {
  template <BelongsBeforeOptions T>
  MINTY_UNAVAILABLE(MINTY_NEEDS_ORDER)
  OutOfOrder(const T& /*argument*/);
};

struct AnyStart {
  template <class Start>
  AnyStart(const Eigen::MatrixBase<Start>& /*start*/);
};

}  // namespace minty::detail

#undef MINTY_NEEDS_SPLITTING
#undef MINTY_NEEDS_ORDER
#undef MINTY_UNAVAILABLE
