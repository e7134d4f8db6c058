// The weights of the proximal terms: ρ on x, and δ on the multipliers. Too small, they let rounding spoil a
// step; too large, they hold it back. So they follow what each step shows.
#pragma once

#include <algorithm>
#include <minty/core/types.hpp>

namespace minty::detail {

/// One measure for the constraints and x, and one for the balance of the costs and the multipliers.
struct PrimalDual {
  double primal = 1;
  double dual = 1;

  double worst() const { return std::max(primal, dual); }
};

class ProximalWeights {
 public:
  /// Where a step begins: the largest entries of the point and of its residuals.
  struct Position {
    PrimalDual size;
    PrimalDual residual;
    double mu = 0;
  };

  ProximalWeights() = default;
  ProximalWeights(PrimalDual units, double tolerance) : units_(units), tolerance_(tolerance) {}

  /// A usual multiplier over a usual x.
  double ratio() const { return units_.dual / units_.primal; }
  double rho() const { return rho_share_ * ratio(); }
  double delta() const { return delta_share_ / ratio(); }

  void begin_step(const Position& at) {
    constexpr double least_size = 1e-3;
    at_ = at;
    at_.size = {at.size.primal + least_size * units_.primal, at.size.dual + least_size * units_.dual};
  }

  /// The errors of a linear solve, over what would do no harm.
  PrimalDual excess(PrimalDual error) const {
    constexpr double rounding = 1e-14;
    const PrimalDual allowed = harmless(/*of_tolerance=*/1e-3, /*of_mu=*/1e-3);
    return {error.primal / (allowed.primal + rounding * at_.size.primal),
            error.dual / (allowed.dual + rounding * at_.size.dual)};
  }

  /// A small ρ puts errors in the constraints, and a small δ in the balance. Returns whether one has risen.
  bool rise_for(PrimalDual excess) {
    constexpr double too_much = 10;
    if (excess.primal > too_much) rho_share_ = std::min(rho_share_ * fastest_rise, most_share);
    if (excess.dual > too_much) delta_share_ = std::min(delta_share_ * fastest_rise, most_share);
    return excess.worst() > too_much;
  }

  /// A whole step leaves the residuals ρ·dx and δ·dy.
  void fall_for(PrimalDual move) {
    const auto lower = [](double& share, double left, double allowed) {
      if (left > allowed) share = std::max(share * std::max(allowed / left, fastest_fall), least_share);
    };
    const PrimalDual allowed = harmless(/*of_tolerance=*/1e-4, /*of_mu=*/1e-2);
    lower(rho_share_, rho() * move.primal, allowed.dual);
    lower(delta_share_, delta() * move.dual, allowed.primal);
  }

 private:
  static constexpr double first_share = 1e-10;
  static constexpr double least_share = 1e-20;
  static constexpr double most_share = 1e-2;
  static constexpr double fastest_rise = 100;
  static constexpr double fastest_fall = 0.1;

  /// A residual does no harm if it is small beside the present one, or the tolerance, or if the gap that it
  /// causes is small beside μ.
  PrimalDual harmless(double of_tolerance, double of_mu) const {
    constexpr double of_residual = 1e-2;
    const auto sum = [&](double residual, double unit, double partner) {
      return of_residual * residual + of_tolerance * tolerance_ * unit + of_mu * at_.mu / partner;
    };
    return {sum(at_.residual.primal, units_.primal, at_.size.dual),
            sum(at_.residual.dual, units_.dual, at_.size.primal)};
  }

  PrimalDual units_;
  double tolerance_ = 0;
  Position at_;
  double rho_share_ = first_share;
  double delta_share_ = first_share;
};

}  // namespace minty::detail
