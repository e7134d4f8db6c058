// min f(x) + g(x), for a smooth f: Ty = prox_{λg}(y − λ∇f(y)), with λL ≤ 1 or by backtracking. This full step
// is not firmly nonexpansive. Under GulerFirst it is Beck and Teboulle's FISTA, and under ProximalPoint ISTA.
#pragma once

#include <minty/splittings/detail/formed.hpp>
#include <minty/splittings/detail/gradient_stepper.hpp>
#include <minty/splittings/detail/scaled_norm.hpp>

namespace minty {

/// In place of the step of `fista`: backtrack even though f has a `lipschitz()`.
struct Backtracking {
  /// Left out, it is found from the curvature of f at the start.
  std::optional<double> first_step = std::nullopt;
};

namespace detail {

struct GradientStepRule {
  std::optional<double> step;  ///< The first, if it backtracks.
  bool backtracks = false;
  bool is_chosen = true;
};

template <class F, class G, class State>
class ProximalGradientMap : public ScaledNorm<State, ScalesOf<F, G>> {
  using Scalar = typename State::Scalar;

 public:
  ProximalGradientMap(F& f, G& g, const GradientStepRule& rule, const ScalesOf<F, G>& own_scales, Index size,
                      const Context& context)
      : ProximalGradientMap::ScaledNorm{&own_scales, Pass<State>(size, context.threads)},
        stepper_(f, g, size, context.threads, rule.step.value_or(1), rule.backtracks),
        rule_(rule),
        context_(context),
        needs_step_(!rule.step) {}

  void sweep(const State& query, const auto& emit) {
    if (rule_.backtracks) {
      emit(source_of(backtrack(query).data()));
    } else {
      emit(stepper_.fixed(query, this->scales->steps(stepper_.step())));
    }
  }

  Certificate sweep(const State& query, const auto& emit, double tolerance) {
    stepper_.aim_at(tolerance);
    sweep(query, emit);
    return stepper_.certificate();
  }

  double step_size() const { return static_cast<double>(stepper_.step()); }

  /// A step that was cut far away need not suit zero.
  void reset(const State& start) { needs_step_ = needs_step_ || (rule_.backtracks && start.isZero(0)); }

  /// Within an epoch the step only shrinks. A restart doubles it, and one that has long passed every test is
  /// found anew.
  bool retune(const State& /*state*/) {
    if (!rule_.backtracks) return false;
    epochs_uncut_ = stepper_.step() < doubled_step_ ? 0 : epochs_uncut_ + 1;
    needs_step_ = epochs_uncut_ > most_doublings;
    stepper_.set_step(doubled_step_ = 2 * stepper_.step());
    return true;
  }

  Sizes sizes(const State& image, const auto& robust_norm) const {
    const auto& x = this->scales->stored_point(image);
    const double size = robust_norm.plain(x);
    const double evenness = robust_norm.evenness(x);
    return {size * evenness,
            robust_norm.plain(stepper_.step() * this->scales->stored_force(stepper_.gradient())) * evenness,
            size};
  }

  /// A step that was cut where f is steep may be far too short here, and r small for that reason alone. So
  /// the move must also be small at the step that suits this point.
  bool confirms_entries(const State& query) {
    if (!rule_.backtracks) return true;
    const double accuracy = std::sqrt(epsilon<Scalar>);
    const Scalar step = stepper_.step();
    const auto move = static_cast<double>(stepper_.find_step(query));
    const auto shortfall = static_cast<double>(stepper_.step() / step);
    const bool confirms = shortfall <= 4 || move <= accuracy * RobustNorm<Alone>{Alone{}, true}(query) +
                                                        stepper_.certificate().error;
    // The driver retunes no step whose moves are lost in rounding.
    const bool is_stuck = !confirms && context_.restarts && 64 * accuracy * shortfall > 1;
    if (!is_stuck) stepper_.set_step(step);
    return confirms;
  }

  /// At λL ≤ 1, I − λ∇f is nonexpansive, so a member of the sum at w is within r/λ. Backtracking proves no
  /// such thing, and measures the member. Its gain also grows as the step shrinks from above 1.
  double error_gain() const {
    if (!rule_.backtracks) return rule_.is_chosen ? 1 / step_size() : 1;
    const double measured =
        context_.has_tolerance ? static_cast<double>(stepper_.stationarity_per_move()) : 1;
    return std::max({measured, first_step_, 1.0}) / step_size();
  }

 private:
  static constexpr int most_doublings = 4;

  const State& backtrack(const State& query) {
    stepper_.begin_at(query);
    if (std::exchange(needs_step_, false)) stepper_.find_step(query);
    const State& point = stepper_.backtrack(query);
    // A tolerance does not ask for the entries, so a move that is lost has its step looked at here.
    if (context_.has_tolerance && point == query) {
      confirms_entries(query);
      stepper_.backtrack(query);
    }
    if (first_step_ == 0) first_step_ = step_size();
    return point;
  }

  mutable GradientStepper<F, G, State> stepper_;
  GradientStepRule rule_;
  Context context_;
  bool needs_step_;
  double first_step_ = 0;
  Scalar doubled_step_ = 0;
  int epochs_uncut_ = 0;
};

template <ForwardOperator F, Resolvent G>
class ProximalGradient {
 public:
  using DataParts = PartsOf<void, F, G>;
  using Remakes = ProximalGradient;
  static constexpr bool may_be_complex = handed_on<F, G> == OnComplex::own;
  static constexpr Traits traits{.inexact = traits_of<G>.inexact,
                                 .estimates_error = traits_of<G>.estimates_error,
                                 .firmly_nonexpansive = false,
                                 .gradient_step = true};

  ProximalGradient(F f, G g, std::optional<double> step)
      : ProximalGradient(std::move(f), std::move(g), Backtracking{}) {
    const double lipschitz = lipschitz_with(scales_, !step, f_, g_);
    if (step) {
      require_positive("step", *step);
      const double least = is_finite(lipschitz) ? *step * lipschitz / lipschitz_margin_of<F> : 0;
      // The user may have worked out 1/L in float.
      require(least <= 1 + 4 * epsilon<float>, "step * L is ", least, ", but must be <= 1");
      rule_ = {.step = step, .is_chosen = false};
    } else if (is_finite(lipschitz) && lipschitz > 0) {
      rule_ = {.step = 1 / lipschitz};
    }
  }

  ProximalGradient(F f, G g, const Backtracking& search)
      : f_(std::move(f)),
        g_(std::move(g)),
        size_(common_size("g", f_, g_)),
        rule_{.step = search.first_step, .backtracks = true},
        scales_(size_) {
    require_positive("Backtracking.first_step", search.first_step.value_or(1));
  }

  GradientStepRule& tuning() { return rule_; }
  auto stated() { return std::tie(g_, f_); }

  auto remade(const auto& form) {
    const auto lend = [&](auto& op) { return flattened(std::ref(held(op)), form); };
    using Remade = ProximalGradient<decltype(lend(f_)), decltype(lend(g_))>;
    return formed(scales_.vary() ? Remade(lend(f_), lend(g_), std::nullopt)
                                 : Remade(lend(f_), lend(g_), Backtracking{}),
                  form);
  }

  auto initial_state() const
    requires FixesVector<F, G>
  {
    return zeros<VectorOf<F, G>>(size_);
  }

  template <class State>
  auto bind(const State& start, const Context& context) {
    return ProximalGradientMap<F, G, State>(f_, g_, rule_, scales_, start.size(), context);
  }

 private:
  F f_;
  G g_;
  Index size_;
  GradientStepRule rule_;
  ScalesOf<F, G> scales_;
};

template <bool Met>
struct NeedsFunctions {
  static_assert(
      Met,
      "minty: fista minimises a sum of two functions, and its momentum can diverge on other "
      "operators. Use forward_backward(A, B) or frb(A, B), or prox::Quadratic for a symmetric matrix");
  static constexpr bool met = Met;
};

template <bool Met>
struct NeedsSmoothEverywhere {
  static_assert(
      Met,
      "minty: fista needs an f that is smooth on the whole space, since its momentum leaves any smaller "
      "domain. Use douglas_rachford(f, g) for a barrier or an entropy");
  static constexpr bool met = Met;
};

/// A user who passes a part of their own says that it is a function, though it declares nothing.
template <class Op>
inline constexpr bool may_be_function = traits_of<Op>.subdifferential || !traits_of<Op>.trusted;

template <class F, class G>
auto make_fista(F f, G g, const auto& step) {
  if constexpr (check_forward<F>() && check_resolvents<G>()) {
    constexpr bool are_functions = may_be_function<F> && may_be_function<G>;
    constexpr bool is_smooth = traits_of<F>.cocoercive || !traits_of<F>.trusted || !are_functions;
    if constexpr (NeedsFunctions<are_functions>::met && NeedsSmoothEverywhere<is_smooth>::met) {
      return on_one_variable(
          [&]<class... Ops>(Ops&&... operators) {
            return ProximalGradient<Ops...>(std::forward<Ops>(operators)..., step);
          },
          std::move(f), std::move(g));
    }
  }
}

}  // namespace detail

/// Left out, the step is 1/L, or is found by backtracking where f has no `lipschitz()`. The result's x is a
/// value of the prox, so it lies in the domain of g.
template <class F, class G>
auto fista(F f, G g, std::optional<double> step = std::nullopt) {
  return detail::make_fista(std::move(f), std::move(g), step);
}

template <class F, class G>
auto fista(F f, G g, const Backtracking& search) {
  return detail::make_fista(std::move(f), std::move(g), search);
}

}  // namespace minty
