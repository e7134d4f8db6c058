// The steps τ and σ of PDHG, which must satisfy τσ‖K‖² < 1.
#pragma once

#include <minty/linear/norm_estimate.hpp>
#include <minty/splittings/detail/tuned_step.hpp>

namespace minty {

/// Steps that are given are kept. If one is given, the other is the longest that is safe. If none is, τσ is
/// the largest that is safe, and the weight √(σ/τ) is retuned at restarts.
struct PdhgOptions {
  std::optional<double> primal_step = std::nullopt;
  std::optional<double> dual_step = std::nullopt;
  /// The first weight. Best is the distance of the multipliers from their optimum over that of x. At 1, it is
  /// found from the data.
  double initial_weight = 1;
};

namespace detail {

class PdhgTuner {
 public:
  /// With a `reserve`, the condition is 1/τ − σ‖K‖² > reserve. Below, τ stands for 1/(1/τ − reserve).
  explicit PdhgTuner(const PdhgOptions& given, double reserve = 0)
      : given_(given), reserve_(reserve), weight_("initial_weight", std::nullopt, [&] {
          return is_tuned() && given.initial_weight == 1 ? 0 : given.initial_weight;
        }) {
    require_positive("primal_step", given.primal_step.value_or(1));
    require_positive("dual_step", given.dual_step.value_or(1));
    require_positive("initial_weight", given.initial_weight);
    if (given.primal_step) {
      require(*given.primal_step * reserve < 1, "primal_step is ", *given.primal_step, ", but must be < ",
              1 / reserve);
      *given_.primal_step /= 1 - *given.primal_step * reserve;
    }
  }

  /// Measures K, at the first call only. The hints are those of f and g, or 0. A `known_norm` stands for ‖K‖.
  template <class Scalar, LinearMap K>
  void prepare(const K& map, double f_hint, double g_hint, std::optional<double> known_norm = std::nullopt) {
    if (is_prepared()) return;
    double mean_step = 0;
    if (given_.primal_step && given_.dual_step) {
      mean_step = std::sqrt(*given_.primal_step * *given_.dual_step);
      // The estimate is from below, so it refuses no valid steps. A bound can only spare it.
      bool safe = false;
      if constexpr (HasNormBound<K>) safe = mean_step * held(map).norm_bound() < 1;
      const double product = safe ? 0 : std::pow(mean_step * estimate_norm<Scalar>(map), 2);
      require(product < 1 - 1e-11, "primal_step * dual_step * |K|^2 is ", product, ", but must be < 1");
    } else {
      const double norm = known_norm ? *known_norm : norm_bound<Scalar>(map);
      mean_step = norm > 0 ? 0.995 / norm : 1;
    }
    mean_step_ = mean_step;
    if (weight_.is_guess())
      follow_hints(reserve_ > 0 ? 1 / reserve_ : hint_share * f_hint, g_hint > 0 ? hint_share / g_hint : 0);
  }

  TunedStep& weight() { return weight_; }

  bool is_prepared() const { return mean_step_ > 0; }
  bool is_tuned() const { return !given_.primal_step && !given_.dual_step; }

  double primal_step() const {
    const double step = given_.primal_step.value_or(partner(given_.dual_step, 1 / weight_.value()));
    return step / (1 + step * reserve_);
  }
  double dual_step() const { return given_.dual_step.value_or(partner(given_.primal_step, weight_.value())); }

  /// `ratio` is ‖Δv‖/‖Δu‖ over the last epoch.
  template <class Scalar>
  bool retune(double ratio) {
    return weight_.move_towards(lean_ * ratio, TunedStep::widest_range<Scalar>(), 1);
  }

  /// A factor on the weights that are proposed from now on. Above 1, it favours the primal residual.
  void lean(double factor) { lean_ = factor; }

 private:
  /// K couples the two sides, so each does best with a shorter step than its own curvature allows.
  static constexpr double hint_share = 0.25;

  /// Takes the weight that gives this τ or this σ, or the mean of the two. 0 stands for unknown.
  void follow_hints(double tau, double sigma) {
    if (tau > 0 && sigma > 0) return weight_.settle(std::sqrt(sigma / tau));
    if (tau > 0 || sigma > 0) weight_.settle(tau > 0 ? mean_step_ / tau : sigma / mean_step_);
  }

  double partner(std::optional<double> other, double weight) const {
    return other ? mean_step_ * mean_step_ / *other : mean_step_ * weight;
  }

  PdhgOptions given_;
  double reserve_;
  TunedStep weight_;
  double lean_ = 1;
  double mean_step_ = 0;  // √(τσ)
};

}  // namespace detail
}  // namespace minty
