// Yuan and Zhang's symplectic proximal point method, with x = T y_k and z starting at y_0:
//   z ← z + (c/r)(x − y_k), then y_{k+1} = [r z + (k + 1)x]/(k + 1 + r).
#pragma once

#include <minty/core/bound.hpp>
#include <minty/core/detail/entrywise_run.hpp>

namespace minty {

namespace detail {

/// z ← z + gain·(x − y), and the next query is x + pull·(z − x).
template <class Scalar>
auto symplectic_step(Scalar gain, Scalar pull) {
  return [gain, pull]<class V>(V& y, const V& image, auto past) {
    const V z = past[0] + gain * (image - y);
    past.set(0, z);
    y = image + pull * (z - image);
  };
}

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

  void validate_for_extragradient() const {
    detail::require_range("Symplectic.c", c, allow_unproven || c < r - 1, "below r - 1 with extragradient");
  }
  double extragradient_constant() const {
    return c < r - 1 ? std::pow(r * (r - 1), 2) / (c * (r - 1 - c)) : infinity;
  }
  double share_of_image(Index k) const { return static_cast<double>(k) / (static_cast<double>(k) + r); }

  /// z.
  static constexpr int kept_vectors = 1;

  template <class Scalar>
  auto entrywise(Index k) const {
    const auto damping = static_cast<Scalar>(r);
    return detail::symplectic_step(static_cast<Scalar>(c) / damping,
                                   damping / (static_cast<Scalar>(k + 1) + damping));
  }

  auto start(const auto& y) const { return detail::EntrywiseRun(*this, y); }

  bool operator==(const Symplectic&) const = default;
};

}  // namespace minty
