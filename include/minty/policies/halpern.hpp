// Halpern's anchored iteration: y_{k+1} = [y_0 + (k + 1)(y_k + γ(T y_k − y_k))]/(k + 2).
#pragma once

#include <minty/core/bound.hpp>

namespace minty {
namespace detail {

template <class State>
struct HalpernRun {
  using Scalar = typename State::Scalar;

  State anchor;
  Scalar reflection;

  void restart(const State& y) { anchor = y; }

  auto update(Index k) const {
    const Scalar pull = 1 / static_cast<Scalar>(k + 2);
    const Scalar push = (1 - pull) * reflection;
    const Scalar keep = (1 - pull) - push;
    // The image comes last, so that only one operation waits for it.
    return [origin = anchor.data(), pull, keep, push]<class V>(auto at, const V& y, const V& image) -> V {
      return (pull * at(origin) + keep * y) + push * image;
    };
  }
};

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

  template <class State>
  detail::HalpernRun<State> start(const State& y) const {
    return {y, static_cast<typename State::Scalar>(reflection)};
  }

  bool operator==(const Halpern&) const = default;
};

}  // namespace minty
