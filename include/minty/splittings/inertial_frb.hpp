// Relaxed inertial FRB (Malitsky and Tam, (34)):
// z = J_{λA}(x_k − λB_k − (λ/β)(B_k − B_{k−1}) + (α/β)(x_k − x_{k−1})), and x_{k+1} = (1 − β)x_k + βz.
#pragma once

#include <algorithm>
#include <minty/splittings/detail/frb_variant.hpp>

namespace minty {

struct InertialFrbOptions {
  double inertia = 0;     ///< α in [0, 1).
  double relaxation = 1;  ///< β in (0, 1].
  std::optional<double> step = std::nullopt;

  /// The method converges for λL below this. Where it is not positive, α and β allow no step.
  double step_limit(bool cocoercive) const {
    const double alpha = inertia;
    const double beta = relaxation;
    const double sign = cocoercive ? 1 : -1;
    if (cocoercive && alpha * (2 + beta) >= 2 - beta) return 0;
    return std::min((2 - beta - alpha * beta + sign * 2 * alpha) / 2,
                    (1 - alpha + sign * alpha * beta) / beta);
  }
};

namespace detail {

template <Resolvent A, ForwardOperator B>
struct InertialFrb {
  A a;
  B b;
  double step;
  InertialFrbOptions options;

  /// `extra` is x_{k−1}.
  void begin(const auto& x, auto& h) {
    begin_history(b, x, h);
    h.extra = x;
  }

  template <class State>
  void advance(const State& x, FrbHistory<State>& h, State& next) {
    const auto alpha = static_cast<typename State::Scalar>(options.inertia);
    const auto beta = static_cast<typename State::Scalar>(options.relaxation);
    h.argument = x - h.step * h.field + (alpha * (x - h.extra) - h.step * (h.field - h.earlier_field)) / beta;
    h.resolve(a);
    h.extra = x;
    next = (1 - beta) * x + beta * h.resolved;
    h.shift(b, next);
  }

  /// With β < 1, z is not the new iterate, so a check costs one more evaluation of B.
  auto residual(auto& h) {
    if (options.relaxation == 1) return (h.member() + h.field).norm();
    held(b).apply(std::as_const(h.resolved), h.work);
    return (h.member() + h.work).norm();
  }
};

}  // namespace detail

/// The result's x is z.
template <class A, class B>
auto inertial_frb(A a, B b, const InertialFrbOptions& options) {
  if constexpr (detail::check_resolvents<A>() && detail::check_forward<B>()) {
    detail::require_range("inertia", options.inertia, options.inertia >= 0 && options.inertia < 1,
                          "in [0, 1)");
    detail::require_range("relaxation", options.relaxation, options.relaxation > 0 && options.relaxation <= 1,
                          "in (0, 1]");
    const double limit = std::max(options.step_limit(false), options.step_limit(traits_of<B>.cocoercive));
    detail::require(limit > 0, "inertia is ", options.inertia, ", but must be below ",
                    (2 - options.relaxation) / (2 + options.relaxation), " when relaxation is ",
                    options.relaxation);
    const double step = detail::frb_variant_step(options.step, limit / detail::lipschitz_of(b));
    return detail::on_one_variable(
        [&]<class... Ops>(Ops&&... operators) {
          return detail::FrbVariant(
              detail::InertialFrb<Ops...>{std::forward<Ops>(operators)..., step, options});
        },
        std::move(a), std::move(b));
  }
}

}  // namespace minty
