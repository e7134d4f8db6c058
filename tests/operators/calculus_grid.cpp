// Every rule of calculus in every splitting, in one scalar. It need only compile.
#include <minty/minty.hpp>

#ifndef MINTY_SCALAR
#define MINTY_SCALAR float
#endif

using namespace minty;

namespace {

using Scalar = MINTY_SCALAR;
using V = Eigen::VectorX<Scalar>;
using M = Eigen::MatrixX<Scalar>;

/// Instantiates T, but not the driver, which does not depend on the operators.
void evaluate(auto splitting) {
  V state;
  const auto bind = [&]() -> decltype(auto) { return detail::bind(splitting, state, {}); };
  const detail::Alone team;
  detail::FullMap<decltype(bind()), V, detail::Alone> map(bind, team, 0, 1);
  if constexpr (traits_of<decltype(splitting)>.inexact) {
    map.apply(state, state, 1.0);
  } else {
    map.apply(state, state);
  }
  if constexpr (requires { splitting.initial_state(); }) {
    static_assert(std::same_as<detail::ScalarOf<decltype(splitting.initial_state())>, Scalar>);
  }
}

template <class F>
void in_every_splitting(const F& f) {
  V v;
  const M m;
  const prox::SquaredDistance smooth{v};
  if constexpr (detail::HasValue<F, V>) f.value(v);
  f.resolvent(v, 1, v);
  evaluate(inclusion(f));
  evaluate(douglas_rachford(f, smooth));
  evaluate(pdhg(f, m, f));
  evaluate(condat_vu(f, m, f, smooth));
  evaluate(alm(f, m, v));
  evaluate(admm(f, m, f));
  evaluate(davis_yin(f, f, smooth));
  evaluate(frb(f, smooth));
  evaluate(frb_resolvent(f, smooth));
  evaluate(tseng(f, smooth));
  evaluate(consensus(std::vector{f, f}));
  if constexpr (ForwardOperator<F>) {
    evaluate(forward_method(f));
    evaluate(forward_backward(smooth, f));
  }
}

}  // namespace

void every_rule(const V& v, const M& m) {
  const prox::Huber entrywise;
  const prox::L2 whole;
  const Scalar number = 2;
  const auto parts = separable_sum(Part{entrywise, 1}, Part{whole, 2});
  // Nesting the rules checks each of them, with few types to compile the splittings for.
  in_every_splitting(precomposed(tilted(translated(plus_quadratic(scaled(entrywise, 2), 2, v), v), v), v));
  in_every_splitting(
      conjugate(tilted(precomposed(translated(plus_quadratic(whole, 2, number), v), number), v)));
  in_every_splitting(moreau_envelope(translated(through_frame(parts, Identity(3)), v)));
  in_every_splitting(separable_sum(
      Part{through_frame(tilted(whole, v), m)}, Part{distance_to(translated(prox::L2Ball{}, v))},
      Part{on_singular_values(tilted(entrywise, v), 1, 1)}, Part{yosida(inverse(parts))}));
  evaluate(douglas_rachford(parts, prox::Point{v}));
  evaluate(inclusion(conjugate(tilted(by_fista(tilted(entrywise, v), whole), v))));
  evaluate(inclusion(translated(by_dual_gradient(m, v, tilted(whole, v)), v)));
  evaluate(inclusion(plus_quadratic(by_conjugate_gradients(m, v), 2, v)));
  evaluate(preconditioned(tilted(entrywise, v), v, 1));
}
