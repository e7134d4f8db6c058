// The four kinds of part: operators, linear maps, splittings and policies.
#pragma once

#include <minty/core/detail/data_scalars.hpp>
#include <minty/core/detail/team.hpp>
#include <minty/core/inexact.hpp>
#include <minty/core/traits.hpp>

namespace minty {
namespace detail {

template <class Op, class V>
concept ResolvesOn = requires(Op& op, const V& x, RealOf<V> step, V& out) {
  op.resolvent(x, step, out);
} || requires(Op& op, const V& x, RealOf<V> step, V& out) { op.resolvent(x, step, out, 1.0); };

template <class Op, class V>
concept AppliesTo = requires(Op& op, const V& x, V& out) { op.apply(x, out); } ||
                    requires(Op& op, const V& x, V& out) { op.apply(x, out, 1.0); };

template <class Op>
concept HasApply =
    requires { &Op::apply; } || AppliesTo<Op, Eigen::VectorXd> || AppliesTo<Op, Eigen::VectorXf>;

template <class Run, class State>
concept Advances =
    requires(Run& run, State& query, const State& image) { run.advance(Index{}, query, image); };

template <class Run, class Scalar>
concept ActsOnEntries = requires(Run& run) { run.template entrywise<Scalar>(Index{}); };

/// Stands for the `emit` of a sweep, where only its signature is looked at.
struct AnyEmit {
  void operator()(const auto&... /*image*/) const {}
};

template <class S, class V>
concept SweepsOn = requires(S& splitting, const V& y) { splitting.sweep(y, AnyEmit{}); };

template <class S>
concept IsMap = HasApply<S> || SweepsOn<S, Eigen::VectorXd> || SweepsOn<S, Eigen::VectorXf>;

/// Calling `bind` needs the type of the state. Until that is known, the name is found by its clash with this.
struct OtherBind {
  void bind();
};

template <class S>
struct BesideOtherBind : S, OtherBind {};

template <class S>
concept NamesBind = std::is_class_v<S> && !std::is_final_v<S> && !requires { &BesideOtherBind<S>::bind; };

struct OtherStateFrom {
  void state_from();
};

template <class S>
struct BesideOtherStateFrom : S, OtherStateFrom {};

template <class S>
concept NamesStateFrom = NamesBind<S> && !requires { &BesideOtherStateFrom<S>::state_from; };

/// What a splitting learns about the run that it is bound for.
struct Context {
  int threads = 1;
  bool restarts = false;       ///< Whether `retune` may be called.
  bool steps_are_set = false;  ///< Whether a schedule or the policy sets each step.
  bool has_tolerance = false;
};

}  // namespace detail

/// `op.resolvent(x, step, out)` sets out = (I + step·A)⁻¹x. `out` arrives sized and may be `x` itself.
template <class Op>
concept Resolvent =
    requires { &detail::Held<Op>::resolvent; } || detail::ResolvesOn<detail::Held<Op>, Eigen::VectorXd> ||
    detail::ResolvesOn<detail::Held<Op>, Eigen::VectorXf>;

/// `op.resolvent(x, step, out, tolerance)` aims within `tolerance` of that, and returns a `Certificate`.
template <class Op>
concept InexactResolvent = Resolvent<Op> && traits_of<Op>.inexact;

/// `op.apply(x, out)` sets out = Bx. For a smooth function, B is its gradient.
template <class Op>
concept ForwardOperator = detail::HasApply<detail::Held<Op>>;

/// An Eigen matrix, or a type with `rows()`, `cols()`, `apply(x, out)` and `apply_adjoint(y, out)`.
template <class K>
concept LinearMap = detail::Dense<detail::Held<K>> || detail::Sparse<detail::Held<K>> ||
                    (ForwardOperator<K> &&
                     requires(const detail::Held<K>& map) {
                       { map.rows() } -> std::convertible_to<Index>;
                       { map.cols() } -> std::convertible_to<Index>;
                     } &&
                     (
                         requires { &detail::Held<K>::apply_adjoint; } ||
                         requires(detail::Held<K>& map, const Eigen::VectorXd& y, Eigen::VectorXd& out) {
                           map.apply_adjoint(y, out);
                         }));

/// A firmly nonexpansive map: `apply(y, out)` sets out = Ty, or `sweep(y, emit)` hands it over. One that
/// serves every type of state has `bind(start, context)` instead, which returns such a map for one run.
template <class S>
concept Splitting = detail::IsMap<detail::Held<S>> || detail::NamesBind<detail::Held<S>>;

/// Picks the next query: `advance(k, y, image)` overwrites y_k with y_{k+1}, given image = T y_k, or
/// `entrywise<Scalar>(k)` returns a formula that does so for one block. One with a state of its own has
/// `start(y)` instead, which returns an object that does so for one run. One that takes inner products has
/// `start(y, team)`, and passes each through `team.sum`.
template <class P>
concept Policy =
    std::copy_constructible<P> &&
    (
        requires { &P::advance; } || requires { &P::start; } || detail::ActsOnEntries<P, double> ||
        detail::Advances<P, Eigen::VectorXd> ||
        requires(const P& policy, const Eigen::VectorXd& start) { policy.start(start); } ||
        requires(const P& policy, const Eigen::VectorXd& start) { policy.start(start, detail::Alone{}); });

/// What a restart rule looks at. An epoch runs from one restart to the next.
struct Epoch {
  Index count = 0;  ///< Evaluations in this epoch.
  Index total = 0;  ///< Evaluations in the whole run.
  double residual = 0;
  double first_residual = 0;     ///< Of this epoch.
  double previous_residual = 0;  ///< At the check before this one.
};

}  // namespace minty
