// The proximal point method: y_{k+1} = y_k + γ(T y_k − y_k).
#pragma once

#include <cmath>
#include <minty/core/bound.hpp>

namespace minty {
namespace detail {

template <class Scalar>
struct ProximalPointRun {
  Scalar relaxation;

  auto update(Index /*k*/) const {
    // In this form, γ = 1 gives Ty to the last bit.
    return [gamma = relaxation]<class V>(auto /*at*/, const V& y, const V& image) -> V {
      return image + (gamma - 1) * (image - y);
    };
  }
};

}  // namespace detail

struct ProximalPoint {
  /// γ in (0, 2). Values of 1.5 to 1.9 often save a third to a half of the iterations.
  double relaxation = 1;

  static constexpr PolicyTraits traits{.plain = true, .averaging = true};

  void validate() const {
    detail::require_range("ProximalPoint.relaxation", relaxation, relaxation > 0 && relaxation < 2,
                          "in (0, 2)");
  }

  double bound(Index count) const {
    const auto n = static_cast<double>(count);
    if (relaxation != 1) return 1 / (relaxation * (2 - relaxation) * n);
    return count == 1 ? 1 : std::exp((n - 1) * std::log1p(-1 / n)) / n;
  }

  template <class State, class Scalar = typename State::Scalar>
  detail::ProximalPointRun<Scalar> start(const State& /*y*/) const {
    return {static_cast<Scalar>(relaxation)};
  }

  bool operator==(const ProximalPoint&) const = default;
};

}  // namespace minty
