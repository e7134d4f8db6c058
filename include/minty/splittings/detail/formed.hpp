// A splitting for a variable that is a matrix or complex. It is the splitting of the flattened parts, and
// tells the driver how to show its vectors.
#pragma once

#include <minty/core/detail/formed_run.hpp>
#include <minty/linear/detail/real_twin.hpp>
#include <minty/linear/identity.hpp>
#include <minty/operators/detail/flattened.hpp>

namespace minty::detail {

template <class S, class OwnForms>
struct Formed : S {
  OwnForms variable_forms;

  static constexpr bool state_is_point = StateIsPoint<S>;

  auto initial_state() const
    requires HasInitialState<S>
  {
    return shown(S::initial_state());
  }

  template <Dense X, Dense Dual>
  auto state_from(const X& x, const Dual& dual) const
    requires NamesStateFrom<S>
  {
    static_assert(Complex<X> == decltype(variable_forms.x)::is_complex &&
                      Complex<Dual> == decltype(variable_forms.dual)::is_complex,
                  "minty: x and the multipliers must be complex where the problem is, and only there");
    common_shape("x", variable_forms.x.shape, x);
    common_shape("dual", variable_forms.dual.shape, dual);
    return shown(S::state_from(RealEntries<X>(real_entries(contiguous(x))),
                               RealEntries<Dual>(real_entries(contiguous(dual)))));
  }

 private:
  template <class State>
  auto shown(State state) const {
    if constexpr (StateIsPoint<S>) {
      return variable_forms.x.shown(std::move(state));
    } else {
      return state;
    }
  }
};

template <class S, class X, class Dual = Form<>, class Second = Form<>, class Terms = std::tuple<>>
auto formed(S splitting, const X& x, const Dual& dual = {}, const Second& z = {}, const Terms& terms = {}) {
  return Formed<S, Forms<X, Dual, Second, Terms>>{std::move(splitting), {x, dual, z, terms}};
}

/// make(operators...), for operators that all act on one variable, in the form that their data give it.
template <class... Ops>
auto on_one_variable(const auto& make, Ops&&... operators) {
  if constexpr (HaveForm<Ops...>) {
    const auto form = common_form(operators...);
    return detail::formed(make(flattened(std::forward<Ops>(operators), form)...), form, form);
  } else {
    return make(std::forward<Ops>(operators)...);
  }
}

/// The map of the flat real vectors.
template <bool IsComplex, LinearMap K>
auto flattened_map(K map) {
  if constexpr (!IsComplex) {
    return map;
  } else if constexpr (std::same_as<Held<K>, Identity>) {
    return Identity(2 * held(map).rows(), held(map).scale());
  } else if constexpr (is_stack<K>) {
    return std::move(map).of_each([](auto part) { return flattened_map<true>(std::move(part)); });
  } else {
    return TwinMap<K>(std::move(map));
  }
}

/// The same for a subproblem, which factorises a matrix.
template <bool IsComplex, LinearMap K>
auto flattened_for_subproblem([[maybe_unused]] std::string_view name, K map) {
  if constexpr (IsComplex && Stored<K>) {
    return twin_matrix(name, map);
  } else {
    return flattened_map<IsComplex>(std::move(map));
  }
}

/// The shape of the x on which f and K act. A map that keeps shapes takes the one of its `targets`.
template <class K>
auto shape_under(const auto& f, const K& map, [[maybe_unused]] const auto&... targets) {
  const auto own = common_shape("the domain of the linear map", f, domain_shape_of(map));
  if constexpr (!HasShape<decltype(own)> && !HasShape<decltype(range_shape_of(map, NoShape{}))> &&
                HasShape<decltype(range_shape_of(map, Shape<>{}))>) {
    return common_shape("an operator's matrix", targets...);
  } else {
    return own;
  }
}

/// The form of Kx, on which the `targets` act.
template <class XForm>
auto form_of_image(const XForm& x, const auto& map, const auto&... targets) {
  if constexpr (is_stack<Held<decltype(map)>>) {
    held(map).for_maps(
        [&](const auto& part, Index /*first*/, const auto& /*scratch*/) { require_fits(part, x.shape); });
  }
  require_fits(map, x.shape);
  return form_with<XForm::is_complex>(
      common_shape("the matrix in the range of the linear map", range_shape_of(map, x.shape), targets...));
}

template <class... Maps>
concept MapsHaveShape = ((HasShape<decltype(domain_shape_of(std::declval<const Maps&>()))> ||
                          HasShape<decltype(range_shape_of(std::declval<const Maps&>(), NoShape{}))>) ||
                         ...);

/// A right-hand side as a flat real vector, or as the number that it is.
template <class OwnForm, class Given>
auto flattened_target(std::string_view name, Given target, const OwnForm& /*form*/) {
  if constexpr (Number<Given>) {
    require(!OwnForm::is_complex || target == 0, name,
            " is a number other than 0, but must be a complex vector");
    return target;
  } else {
    require_finite(name, held(target));
    using Real = RealOf<Held<Given>>;
    using Entry = std::conditional_t<OwnForm::is_complex, std::complex<Real>, Real>;
    const Vector<Entry, Held<Given>::SizeAtCompileTime> entries = as_vector(held(target));
    return RealEntries<decltype(entries)>(real_entries(entries));
  }
}

}  // namespace minty::detail
