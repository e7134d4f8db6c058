// Yuan and Zhang's symplectic proximal point method, with x = T y_k and z starting at y_0:
//   z ← z + (c/r)(x − y_k), then y_{k+1} = [r z + (k + 1)x]/(k + 1 + r).
#pragma once

#include <minty/core/bound.hpp>

namespace minty {
namespace detail {

/// z ← z + gain·(x − y), and the next query is x + pull·(z − x).
template <class Scalar>
auto symplectic_update(Scalar* z, Scalar gain, Scalar pull) {
  return [z, gain, pull]<class V>(auto at, const V& y, const V& image) -> V {
    const V moved = at(z) + gain * (image - y);
    at.store(z, moved);
    return image + pull * (moved - image);
  };
}

template <class State>
struct SymplecticRun {
  using Scalar = typename State::Scalar;

  State momentum;
  Scalar r;
  Scalar c;

  void restart(const State& y) { momentum = y; }

  auto update(Index k) {
    const Scalar pull = r / (static_cast<Scalar>(k + 1) + r);
    return symplectic_update(momentum.data(), c / r, pull);
  }
};

}  // namespace detail

struct Symplectic {
  /// r ≥ 2.
  double r = 2;
  /// c in (0, 1]. With 1 the bound is only O(1/n).
  double c = 0.5;
  /// Allows every r > 0 and c > 0. Outside the ranges above nothing is guaranteed.
  bool allow_unproven = false;

  void validate() const {
    detail::require_range("Symplectic.r", r, allow_unproven ? r > 0 : r >= 2,
                          ">= 2 (with allow_unproven, > 0)");
    detail::require_range("Symplectic.c", c, c > 0 && (allow_unproven || c <= 1),
                          "in (0, 1] (with allow_unproven, > 0)");
  }

  double bound(Index count) const {
    const auto n = static_cast<double>(count);
    return r >= 2 && c <= 1 ? r * r * (r - 1) / (c * n * (n * (1 - c) + r - c)) : infinity;
  }

  template <class State, class Scalar = typename State::Scalar>
  detail::SymplecticRun<State> start(const State& y) const {
    return {y, static_cast<Scalar>(r), static_cast<Scalar>(c)};
  }

  bool operator==(const Symplectic&) const = default;
};

}  // namespace minty
