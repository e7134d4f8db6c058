// The proximal point method: y_{k+1} = y_k + γ(T y_k − y_k).
#pragma once

#include <cmath>
#include <minty/core/bound.hpp>
#include <minty/core/detail/entrywise_run.hpp>

namespace minty {

struct ProximalPoint {
  /// γ in (0, 2). Values of 1.5 to 1.9 often save a third to a half of the iterations.
  double relaxation = 1;

  static constexpr PolicyTraits traits{.plain = true, .averaging = true};

  void validate() const {
    detail::require_range("ProximalPoint.relaxation", relaxation, relaxation > 0 && relaxation < 2,
                          "in (0, 2)");
  }

  void validate_for_extragradient() const {
    detail::require_range("ProximalPoint.relaxation", relaxation, relaxation == 1, "1 with extragradient");
  }

  double bound(Index count) const {
    const auto n = static_cast<double>(count);
    if (relaxation != 1) return 1 / (relaxation * (2 - relaxation) * n);
    return count == 1 ? 1 : std::exp((n - 1) * std::log1p(-1 / n)) / n;
  }

  /// In this form, γ = 1 gives Ty to the last bit.
  template <class Scalar>
  auto entrywise(Index /*k*/) const {
    return [gamma = static_cast<Scalar>(relaxation)](auto& y, const auto& image, auto /*past*/) {
      y = image + (gamma - 1) * (image - y);
    };
  }

  auto start(const auto& y) const { return detail::EntrywiseRun(*this, y); }

  bool operator==(const ProximalPoint&) const = default;
};

}  // namespace minty
