// Refuses a member function that has the name of an ability, but not its signature. Only the names that the
// manual gives are reserved so.
#pragma once

#include <minty/core/abilities.hpp>
#include <minty/core/detail/outputs.hpp>

namespace minty::detail {

template <class Pointer>
concept PointsToFunction =
    std::is_member_function_pointer_v<Pointer> || std::is_function_v<std::remove_pointer_t<Pointer>>;

// C++ has no other way to pass the name of a member.
#define MINTY_REQUIRE_SIGNATURE(member, has_ability, signature)               \
  if constexpr (!(has_ability)) {                                             \
    static_assert(                                                            \
        !requires {                                                           \
          { &T::member } -> PointsToFunction;                                 \
        } && !requires { &T::template member<V>; },                           \
        "minty: " #member " has the wrong signature. It must be " signature); \
  }

template <class T, class V>
constexpr void check_splitting_members() {
  check_output<ApplyCopies<T>>();
  MINTY_REQUIRE_SIGNATURE(size, ability::FixesSize<T>, "Index size() const")
  MINTY_REQUIRE_SIGNATURE(solution, (ability::ReportsSolution<T, V>),
                          "Vector solution(const Vector& image) const")
  MINTY_REQUIRE_SIGNATURE(dual, (ability::ReportsDual<T, V>), "Vector dual(const Vector& image) const")
  MINTY_REQUIRE_SIGNATURE(squared_distance, (ability::HasOwnNorm<T, V>),
                          "double squared_distance(const Vector& a, const Vector& b)")
  MINTY_REQUIRE_SIGNATURE(retune, (ability::Retunes<T, V>), "bool retune(Vector& state)")
}

/// Of a policy or a restart rule.
template <class T, class V = Eigen::VectorXd>
constexpr void check_parameter_members() {
  MINTY_REQUIRE_SIGNATURE(validate, ability::Validates<T>, "void validate() const")
  MINTY_REQUIRE_SIGNATURE(bound, Bounded<T>, "double bound(Index n) const")
  MINTY_REQUIRE_SIGNATURE(check_within, ability::AsksForChecks<T>, "Index check_within(Index count) const")
}

/// Of a policy that has no `start` that could be called.
template <class T, class V>
constexpr void check_start_member() {
  MINTY_REQUIRE_SIGNATURE(start, (Starts<T, V>), "Run start(const Vector& y) const")
}

template <class T, class V>
constexpr void check_run_members() {
  MINTY_REQUIRE_SIGNATURE(restart, (ability::Restarts<T, V>), "void restart(const Vector& y)")
  static_assert(Advances<T, V> || ActsOnEntries<T, typename V::Scalar> || UpdatesBlocks<T>,
                "minty: a policy needs void advance(Index k, Vector& y, const Vector& image), for the vector "
                "type of the state, or template <class Scalar> auto entrywise(Index k)");
}

#undef MINTY_REQUIRE_SIGNATURE

/// Runs the checks of a policy or a restart rule, if it has any.
template <class T>
void validate_parameters(const T& parameters) {
  check_parameter_members<T>();
  if constexpr (ability::Validates<T>) parameters.validate();
}

}  // namespace minty::detail
