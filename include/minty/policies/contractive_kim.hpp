// Park and Ryu's method, which has the best worst case on the resolvent J_{λA} of a μ-strongly monotone A.
// With x = T y_k, γ = 1 + 2λμ and φ_k = 1 + γ² + ... + γ^{2(k+1)},
//   y_{k+1} = y_0/φ_k + (1 − 1/φ_k)(x + (x − y_k)/γ).
#pragma once

#include <cmath>
#include <minty/policies/halpern.hpp>

namespace minty {
namespace detail {

struct ContractiveRun {
  /// The anchor y_0.
  static constexpr int kept_vectors = 1;

  double gamma;
  double pull = 1;  // 1/φ, since φ overflows.

  void restart(const auto& /*y*/) { pull = 1; }

  template <class Scalar>
  auto entrywise(Index /*k*/) {
    // Left alone, it would end among the subnormal numbers, which are slow.
    constexpr double negligible = epsilon<Scalar> * epsilon<Scalar>;
    pull = pull > negligible ? pull / (pull + gamma * gamma) : 0;
    return anchored_step(static_cast<Scalar>(pull), static_cast<Scalar>(1 + 1 / gamma));
  }
};

}  // namespace detail

struct ContractiveKim {
  double modulus = 0;  ///< μ ≥ 0. With 0 this is `Kim`.
  double step = 1;     ///< λ > 0: the step that the splitting was given.

  static constexpr PolicyTraits traits{.averaging = true};

  void validate() const {
    detail::require_nonnegative("ContractiveKim.modulus", modulus);
    detail::require_positive("ContractiveKim.step", step);
    detail::require_range("ContractiveKim.modulus times its step", modulus * step, modulus * step <= 1e100,
                          "<= 1e100");
  }

  /// 1/(1 + γ + ... + γ^{n−1})², where A has that modulus.
  double bound(Index count) const {
    const auto n = static_cast<double>(count);
    const double growth = std::log1p(2 * step * modulus);
    const double ratio =
        growth > 0 ? std::exp((1 - n) * growth) * std::expm1(-growth) / std::expm1(-n * growth) : 1 / n;
    return ratio * ratio;
  }

  detail::ContractiveRun start(const auto& /*y*/) const { return {1 + 2 * step * modulus}; }

  bool operator==(const ContractiveKim&) const = default;
};

}  // namespace minty
