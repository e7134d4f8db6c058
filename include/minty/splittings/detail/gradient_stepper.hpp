// The step w = prox_{λg}(y − λ∇f(y)), at a fixed λ or by Beck and Teboulle's backtracking, which halves λ
// until f(w) ≤ f(y) + ⟨∇f(y), w − y⟩ + ‖w − y‖²/(2λ).
#pragma once

#include <minty/core/detail/robust_norm.hpp>
#include <minty/splittings/detail/evaluator.hpp>
#include <minty/splittings/detail/resolver.hpp>

namespace minty::detail {

template <class F, class G, class State>
class GradientStepper {
 public:
  using Scalar = typename State::Scalar;

  GradientStepper(F& f, G& g, Index size, int threads, double step, bool backtracks)
      : f_(&held(f)),
        at_query_(f, "the start", size),
        nearby_(backtracks ? std::optional(at_query_) : std::nullopt),
        g_(g, "the start", size, threads),
        pass_(size, threads),
        point_(zeros<State>(backtracks ? size : 0)),
        move_(point_),
        probe_(point_),
        step_(static_cast<Scalar>(step)) {}

  Scalar step() const { return step_; }
  void set_step(Scalar step) { step_ = step; }
  const State& gradient() const { return at_query_.latest(); }

  /// For an inexact prox: the error of the latest w, and the work since it was aimed.
  Certificate certificate() const { return {g_.certificate().error, work_}; }
  void aim_at(double tolerance) {
    g_.aim_at(tolerance);
    work_ = 0;
  }

  /// w at these steps, as a source.
  auto fixed(const State& y, const auto& steps) { return resolve(at_query_.descend(y, steps), steps); }

  /// The members below need the gradient at their y.
  void begin_at(const State& y) { at_query_.descend(y, step_); }

  /// w at the first of λ, λ/2, ... that passes. It is not finite if none does.
  const State& backtrack(const State& y) {
    Scalar level = 0;
    if constexpr (HasValue<F, State>) level = static_cast<Scalar>(f_->value(y));
    for (; step_ >= std::numeric_limits<Scalar>::min(); step_ /= 2) {
      const Trial trial = try_step(y);
      if (!is_finite(trial.length)) {
        if (all_finite(gradient())) continue;
        break;
      }
      if (trial.length == 0 || descends(y, level, trial)) return point_;
    }
    return point_.setConstant(std::numeric_limits<Scalar>::quiet_NaN());
  }

  /// Moves λ, up or down, to the secant ‖w − y‖/‖∇f(w) − ∇f(y)‖, which is at least 1/L in any units.
  /// Returns ‖w − y‖ at about that step, or 0 if no step moves y.
  Scalar find_step(const State& y) {
    // Enough strides to cross the range of the scalar, and some to settle.
    constexpr int most_trials = 16 + std::numeric_limits<Scalar>::max_exponent / 5;
    constexpr Scalar stride = 1024;
    const Scalar longest = std::pow(std::numeric_limits<Scalar>::max(), Scalar{0.75}) / stride;
    const Scalar size = std::sqrt(y.squaredNorm());
    Scalar length = 0;
    Scalar secant = longest;
    bool has_shrunk = false;
    for (int count = 0; count < most_trials; ++count) {
      const Scalar before = std::exchange(length, try_step(y).length);
      const Scalar force = is_finite(length) ? force_norm() : length;
      const bool is_lost = length <= rounding * (size + force);
      const Scalar bend = !is_finite(force) ? force : is_lost ? 0 : change_of_gradient(point_).norm;
      if (!is_finite(bend)) {
        step_ /= stride;
        has_shrunk = true;
      } else if (bend > rounding * force) {
        secant = step_ * (length / bend);
        const Scalar factor = std::clamp(length / bend, 1 / stride, stride);
        step_ *= factor;
        has_shrunk = has_shrunk || factor < 1;
        if (factor > Scalar{0.5} && factor < 2) break;
      } else if (is_lost && has_shrunk && step_ > 2 * secant) {
        step_ = secant;
      } else {
        // f shows no curvature. A longer step helps, unless the prox already holds w in place.
        if (is_lost && force > size) return 0;
        if (has_shrunk || step_ > longest || (!is_lost && length < 2 * before)) break;
        step_ *= stride;
      }
    }
    return length;
  }

  /// λ times the norm of the member ∇f(w) − ∇f(y) − (w − y)/λ of the sum at w, over ‖w − y‖.
  Scalar stationarity_per_move() {
    const Change change = change_of_gradient(point_);
    const Scalar square = move_.squaredNorm();
    return square > 0 ? std::sqrt(std::abs(1 + (change.norm * change.norm - 2 * change.along) / square)) : 1;
  }

 private:
  static constexpr Scalar rounding = 32 * std::numeric_limits<Scalar>::epsilon();

  struct Trial {
    Scalar length;  ///< ‖w − y‖.
    Scalar slope;   ///< λ⟨∇f(y), w − y⟩.
  };

  /// Of λ(∇f(x) − ∇f(y)).
  struct Change {
    Scalar along;  ///< Its product with w − y.
    Scalar norm;
  };

  auto resolve(const auto& source, const auto& steps) {
    const auto result = g_.resolve(source, steps);
    work_ += g_.certificate().iterations;
    return result;
  }

  auto force() const { return step_ * source_of(gradient().data()); }

  Scalar force_norm() const {
    return std::sqrt(pass_.sum([f = force()]<class At>(At at) -> ValuesAt<At> { return f(at).square(); }));
  }

  /// The products of `b` with `a` and with itself.
  auto products(const auto& a, const auto& b) const {
    return pass_.sum([a, b]<class At>(At at) {
      const ValuesAt<At> values = b(at);
      return std::array<ValuesAt<At>, 2>{a(at) * values, values.square()};
    });
  }

  Trial try_step(const State& query) {
    const auto y = source_of(query.data());
    const auto sums = products(force(), storing(move_, storing(point_, resolve(y - force(), step_)) - y));
    return {std::sqrt(sums[1]), sums[0]};
  }

  Change change_of_gradient(const State& x) {
    nearby_->descend(x, step_);
    const auto sums = products(source_of(std::as_const(move_).data()),
                               step_ * (source_of(nearby_->latest().data()) - source_of(gradient().data())));
    return {sums[0], std::sqrt(sums[1])};
  }

  /// Values lose half their digits near a solution, so they never shorten the step by themselves. For a
  /// convex f, λ⟨∇f(w) − ∇f(y), w − y⟩ ≤ ‖w − y‖²/2 implies their test. Twice that bound implies it up to
  /// ‖w − y‖²/(2λ), and so serves where that is lost in the rounding of f.
  bool descends(const State& y, [[maybe_unused]] Scalar level, const Trial& trial) {
    const Scalar square = trial.length * trial.length;
    Scalar allowed = square / 2;
    if constexpr (HasValue<F, State>) {
      const Scalar noise = rounding * std::abs(level) * step_;
      if (allowed <= 16 * noise) {
        allowed = square;
      } else if (step_ * (static_cast<Scalar>(f_->value(point_)) - level) - trial.slope <= allowed + noise) {
        return true;
      }
    }
    if (change_of_gradient(point_).along <= allowed) return true;

    // Over a short move gradients are noise too, so they are asked again further along its line.
    const double reach =
        std::max(std::sqrt(epsilon<Scalar>) * RobustNorm<Alone>{Alone{}, true}(y),
                 static_cast<double>(rounding * (std::sqrt(y.squaredNorm()) + force_norm())));
    const Scalar stretch = static_cast<Scalar>(reach) / trial.length;
    if (stretch <= 1) return false;
    pass_.assign(probe_.data(), source_of(y.data()) + stretch * source_of(std::as_const(move_).data()));
    return change_of_gradient(probe_).along <= stretch * allowed;
  }

  Reached<F>* f_;
  Evaluator<F, State> at_query_;
  std::optional<Evaluator<F, State>> nearby_;
  Resolver<G, State> g_;
  Pass<State> pass_;
  State point_;  // w
  State move_;   // w − y
  State probe_;
  Scalar step_;
  Index work_ = 0;
};

}  // namespace minty::detail
