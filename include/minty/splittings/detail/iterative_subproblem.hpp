// argmin f(x) + (ρ/2)‖Ax − target‖² by FISTA, where no direct method applies. If v is a subgradient of
// that at x, and e the error of x, then ρ‖Ae‖² + μ‖e‖² ≤ ‖v‖‖e‖, where μ is f's modulus of convexity.
#pragma once

#include <minty/linear/norm_estimate.hpp>
#include <minty/operators/detail/argument_checks.hpp>
#include <minty/operators/detail/fista.hpp>

namespace minty::detail {

template <class F>
concept HasScalarHessian = requires(const Held<F>& f) {
  { f.hessian() } -> std::floating_point;
};

template <class K>
concept HasLeastGain = requires(const Held<K>& map) { map.least_singular_value(); };

/// Whether the inequality above bounds ‖Ae‖. If not, ‖v‖/‖A‖ stands in for the error: x is then the exact
/// solution for an f that is tilted by v.
template <class F, class K>
concept CurvesEverywhere = HasScalarHessian<F> || HasLeastGain<K>;

template <class F, class K, class Unknown, class Range>
class IterativeSubproblem {
 public:
  using Scalar = typename Range::Scalar;

  IterativeSubproblem(F& f, const K& map)
      : f_(&held(f)),
        map_(&map),
        norm_(norm_bound<Scalar>(map)),
        misfit_(zeros<Range>(held(map).rows())),
        work_(zeros<Unknown>(held(map).cols())) {
    if constexpr (by_gradient) lipschitz_ = lipschitz_of(f);
    if constexpr (HasScalarHessian<F>) modulus_ = f_->hessian();
    if constexpr (HasLeastGain<K>) least_gain_ = held(map).least_singular_value();
  }

  /// Goes on from x. The tolerance and the certificate are on ρ·Ax.
  Certificate solve(const Range& target, Scalar rho, Unknown& x, double tolerance) {
    const auto penalty = static_cast<double>(rho);
    double gain = norm_ > 0 ? 1 / norm_ : 1;
    if (modulus_ > 0) gain = std::sqrt(penalty / modulus_) / 2;
    if (least_gain_ > 0) gain = modulus_ > 0 ? std::min(gain, 1 / least_gain_) : 1 / least_gain_;
    const Curvature curvature{lipschitz_ + penalty * norm_ * norm_,
                              penalty * least_gain_ * least_gain_ + (by_gradient ? modulus_ : 0)};
    const auto gradient = [&](const Unknown& u, Unknown& slope) {
      multiply(*map_, u, misfit_);
      misfit_ = rho * (misfit_ - target);
      multiply_adjoint(*map_, std::as_const(misfit_), slope);
      if constexpr (by_gradient) {
        f_->apply(u, work_);
        slope += work_;
      }
    };
    const auto prox = [&](const Unknown& u, [[maybe_unused]] Scalar step, Unknown& out) {
      if constexpr (by_gradient) {
        out = u;
      } else {
        f_->resolvent(u, step, out);
      }
    };
    return solver_.minimise(
        x, curvature, gradient, prox, [gain](double slope) { return gain * slope; }, tolerance);
  }

 private:
  /// A smooth f goes into the gradient, which spares a factorisation or a nested inner solver.
  static constexpr bool by_gradient = ForwardOperator<F> && (traits_of<F>.cocoercive || !Resolvent<F>);

  Reached<F>* f_;
  const K* map_;
  double norm_;
  double lipschitz_ = 0;
  double modulus_ = 0;
  double least_gain_ = 0;
  Range misfit_;
  Unknown work_;
  Fista<Unknown> solver_;
};

}  // namespace minty::detail
