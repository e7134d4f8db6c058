// Which operators can take a step for each entry, and which can tell those steps from their matrix. A class
// that a user derives from one may be another operator, and does neither.
#pragma once

#include <minty/linear/detail/line_lengths.hpp>
#include <minty/operators/detail/argument_checks.hpp>
#include <minty/operators/detail/entrywise.hpp>
#include <optional>

namespace minty::detail {

/// `tie_groups(values)` gives the entries of each group the mean of their values. `resolvent_in(scales, x,
/// step, out)` is the resolvent at the steps step·scales[i]², which are the same within a group.
template <class Op>
concept ActsGroupwise = std::same_as<typename Held<Op>::Groupwise, Held<Op>>;

template <class Op>
concept TakesEntrySteps = (ActsEntrywise<Op> || ActsGroupwise<Op>)&&!traits_of<Op>.inexact;

template <class Op, class List>
inline constexpr bool is_own_list = false;
template <class Op, class... Members>
inline constexpr bool is_own_list<Op, PartsOf<Op, Members...>> = true;

/// `even_out(scales, tie)` chooses the scales, and `lipschitz_in(scales)` is L for the variable x/scales.
template <class Op>
concept ShowsUnits = Held<Op>::shows_units && is_own_list<Held<Op>, typename Held<Op>::DataParts>;

/// A quadratic function also has `resolvent_in`, and `curvatures()`, the diagonal of its Hessian.
template <class Op>
concept ResolvesInUnits = ShowsUnits<Op> && requires(const Held<Op>& op) { op.curvatures(); };

template <bool Varies, class Scalar>
using ScalesIf = std::conditional_t<Varies, EntryScales<Scalar>, OneScale>;

/// The scales of a splitting with this operator, beside the resolvents of the others. Groups must not
/// overlap.
template <class Op, class... Others>
using ScalesOf =
    ScalesIf<ShowsUnits<Op> && (TakesEntrySteps<Others> && ...) && (int{ActsGroupwise<Others>} + ...) <= 1,
             CommonScalar<void*, Op>>;

template <ActsEntrywise Op, class Scalar>
void resolve_entrywise_in(const Op& op, const Scalar* scales, const Dense auto& x, Scalar step,
                          Dense auto& out) {
  transform(x, out,
            [step, scales, prox = held(op).template entrywise<Scalar>()]<class V>(auto at, const V& values) {
              return prox(at, values, V(step * at(scales) * at(scales)));
            });
}

void tie_together(Dense auto&& values) {
  if (values.size() > 0) values.setConstant(values.mean());
}

auto tie_of(const auto&... operators) {
  return [&](Eigen::VectorXd& values) {
    const auto tie = [&]<class Op>([[maybe_unused]] const Op& op) {
      if constexpr (ActsGroupwise<Op>) held(op).tie_groups(values);
    };
    (tie(operators), ...);
  };
}

/// Jacobi's scales: the same curvature for each entry, or for each group.
template <class Scalar>
void even_out_curvatures(EntryScales<Scalar>& scales, Eigen::VectorXd curvatures, const auto& tie,
                         Scalar most = EntryScales<Scalar>::widest()) {
  tie(curvatures);
  Vector<Scalar> lengths(curvatures.size());
  for (Index i = 0; i < lengths.size(); ++i) lengths[i] = static_cast<Scalar>(std::sqrt(curvatures[i]));
  scales.even_out(lengths, most);
}

/// The prox of a quadratic function at the steps step·scales[i]², through a `Solver` for the variable
/// x/scales.
template <class Solver, class Scalar>
class RescaledProx {
 public:
  /// `make(scales)` gives the solver, at the first call and if the scales change. `solve(solver, u)` works in
  /// place.
  void resolve(const Scalar* scales, const Vector<Scalar>& x, Vector<Scalar>& out, const auto& make,
               const auto& solve) {
    if (!solver_ || !std::equal(scales, scales + x.size(), scales_.data())) {
      scales_.resize(x.size());
      std::copy_n(scales, x.size(), scales_.data());
      solver_.emplace(make(scales_));
    }
    for (Index i = 0; i < x.size(); ++i) out[i] = x[i] / scales[i];
    solve(*solver_, out);
    for (Index i = 0; i < x.size(); ++i) out[i] *= scales[i];
  }

 private:
  Vector<Scalar> scales_;
  std::optional<Solver> solver_;
};

template <bool Needed, class Solver, class Scalar>
using RescaledProxIf = std::conditional_t<Needed, RescaledProx<Solver, Scalar>, std::tuple<>>;

/// Chooses the scales, if that `is_allowed`, and returns the L that goes with them.
template <class Scales, class Op>
double lipschitz_with(Scales& scales, [[maybe_unused]] bool is_allowed, const Op& op, const auto&... others) {
  if constexpr (Scales::may_vary) {
    if (is_allowed) held(op).even_out(scales, tie_of(others...));
    if (scales.vary()) return held(op).lipschitz_in(scales.values());
  }
  return lipschitz_of(op);
}

}  // namespace minty::detail
