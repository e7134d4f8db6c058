// min f(x) + Σ g_i(K_i x), by PDHG with a dual step for each term.
#pragma once

#include <minty/linear/stacked_map.hpp>
#include <minty/operators/separable_sum.hpp>
#include <minty/splittings/pdhg.hpp>

namespace minty {
namespace detail {

/// The map of a term that acts on x itself, until the length of x is known.
struct SameSpace {
  static constexpr Traits traits{.trusted = true};

  static auto range_shape(auto domain) { return domain; }
};

}  // namespace detail

/// g(Kx), or g(x) where no map is given.
template <class G, class K = detail::SameSpace>
struct Term {
  G function;
  K map = {};
};

template <class G>
Term(G) -> Term<G>;
template <class G, class K>
Term(G, K) -> Term<G, detail::Owned<K>>;

namespace detail {

template <class G, class K>
Index domain_size(const Term<G, K>& term) {
  if constexpr (std::same_as<K, SameSpace>) {
    return size_of(term.function);
  } else {
    return held(term.map).cols();
  }
}

template <class G, class K>
auto with_map(Term<G, K> term, [[maybe_unused]] Index size) {
  if constexpr (std::same_as<K, SameSpace>) {
    return Term<G, Identity>{std::move(term.function), Identity(size)};
  } else {
    return term;
  }
}

/// PDHG on flat terms. One alone needs no stack, and may then have a faster kernel.
template <class F, class... Gs, class... Ks>
auto pdhg_of_terms(F f, Term<Gs, Ks>... terms) {
  if constexpr (sizeof...(Gs) == 1) {
    return flat_pdhg(std::move(f), std::move(terms.map)..., std::move(terms.function)..., PdhgOptions{});
  } else {
    auto sum = minty::separable_sum(Part<Gs>{std::move(terms.function), held(terms.map).rows()}...);
    return flat_pdhg(std::move(f), StackedMap<Ks...>(std::move(terms.map)...), Blocks<Gs...>(std::move(sum)),
                     PdhgOptions{});
  }
}

template <class F, class... Gs, class... Ks>
auto join_terms(F f, Term<Gs, Ks>... terms) {
  constexpr bool is_complex = HoldComplex<F, Gs..., Ks...>;
  const auto x = form_with<is_complex>(
      common_shape("the matrix that a term acts on", shape_under(f, terms.map, terms.function)...));
  Index end = 0;
  const auto place = [&](const auto& term) {
    const auto form = form_of_image(x, term.map, term.function);
    const Index size = form.flat_size(held(term.map).rows());
    require_size("the function of a term", size_of(term.function), held(term.map).rows());
    return TermPlace<std::remove_const_t<decltype(form)>>{form, std::exchange(end, end + size), size};
  };
  const std::tuple<decltype(place(terms))...> places{place(terms)...};
  return std::apply(
      [&](const auto&... own) {
        return detail::formed(pdhg_of_terms(flattened(std::move(f), x),
                                            Term{flattened(std::move(terms.function), own.form),
                                                 flattened_map<is_complex>(std::move(terms.map))}...),
                              x, Form<is_complex>{}, Form<>{}, places);
      },
      places);
}

}  // namespace detail

/// The result's `multipliers` is a tuple with a member of each ∂g_i(K_i x), and its `dual` is all of them in
/// one vector. With no f, pass `prox::Zero{}`.
template <class F, class... Gs, class... Ks>
  requires(sizeof...(Gs) >= 1)
auto sum_of_terms(F f, Term<Gs, Ks>... terms) {
  if constexpr (detail::check_resolvents<F, Gs...>() &&
                detail::check_linear_maps<
                    std::conditional_t<std::same_as<Ks, detail::SameSpace>, Identity, Ks>...>()) {
    Index size = detail::size_of(f);
    for (const Index own : {detail::domain_size(terms)...}) {
      detail::require_size("the domain of a term", own, size);
      size = std::max(size, own);
    }
    detail::require(size != any_size, "no term fixes the length of x, so give one the map Identity(n)");
    return detail::join_terms(std::move(f), detail::with_map(std::move(terms), size)...);
  }
}

}  // namespace minty
