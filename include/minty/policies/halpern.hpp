// Halpern's anchored iteration: y_{k+1} = [y_0 + (k + 1)(y_k + γ(T y_k − y_k))]/(k + 2).
#pragma once

#include <minty/core/bound.hpp>
#include <minty/core/detail/entrywise_run.hpp>

namespace minty {
namespace detail {

/// The next query is pull·y_0 + (1 − pull)(y + γ(Ty − y)).
template <class Scalar>
auto anchored_step(Scalar pull, Scalar reflection) {
  const Scalar push = (1 - pull) * reflection;
  const Scalar keep = (1 - pull) - push;
  // The image comes last, so that only one operation waits for it.
  return [pull, keep, push](auto& y, const auto& image, auto past) {
    y = (pull * past[0] + keep * y) + push * image;
  };
}

}  // namespace detail

struct Halpern {
  /// γ in (0, 2]. With 2 this is `Kim`.
  double reflection = 1;

  static constexpr PolicyTraits traits{.averaging = true};

  void validate() const {
    detail::require_range("Halpern.reflection", reflection, reflection > 0 && reflection <= 2, "in (0, 2]");
  }

  double bound(Index n) const {
    const double ratio = 2 / (reflection * static_cast<double>(n - 1) + 2);
    return ratio * ratio;
  }

  void validate_for_extragradient() const {
    detail::require_range("Halpern.reflection", reflection, reflection == 1, "1 with extragradient");
  }
  static double extragradient_constant() { return 4; }
  static double share_of_image(Index k) { return static_cast<double>(k) / static_cast<double>(k + 1); }

  /// The anchor y_0.
  static constexpr int kept_vectors = 1;

  template <class Scalar>
  auto entrywise(Index k) const {
    return detail::anchored_step(1 / static_cast<Scalar>(k + 2), static_cast<Scalar>(reflection));
  }

  auto start(const auto& y) const { return detail::EntrywiseRun(*this, y); }

  bool operator==(const Halpern&) const = default;
};

}  // namespace minty
