// Weights for `ConvexSymplectic`. With A_k = a_k b_k they must satisfy b_0 = 0, 0 < a_k ≤ c_k and
// A_{k+1} − A_k ≤ a_k. Then f(x_k) − f* ≤ R²/(2A_k), and T has the step c_k/(b_k + 1).
#pragma once

#include <cmath>
#include <minty/core/detail/error.hpp>

namespace minty {

struct SymplecticWeights {
  double a;
  double b;
  double c;
};

template <class S>
concept SymplecticSchedule = requires(const S& schedule) {
  { schedule(Index{}) } -> std::convertible_to<SymplecticWeights>;
};

/// Yuan and Zhang's Example 3, whose c is step/2: A_k = step · k(k + 1)/4.
struct ConstantStep {
  double step = 1;

  void validate() const { detail::require_positive("ConstantStep.step", step); }

  SymplecticWeights operator()(Index index) const {
    const auto k = static_cast<double>(index);
    return {.a = step * (k + 1) / 2, .b = k / 2, .c = step * (k + 2) / 2};
  }
};

/// Example 4: A_k = scale · k(k + 1)···(k + p − 1). The step grows like k^(p−2).
struct OrderP {
  int p = 3;
  double scale = 1;

  void validate() const {
    detail::require(p >= 2, "OrderP.p is ", p, ", but must be >= 2");
    detail::require_positive("OrderP.scale", scale);
  }

  SymplecticWeights operator()(Index index) const {
    const auto k = static_cast<double>(index);
    double a = scale * p;
    for (int i = 1; i < p; ++i) a *= k + i;
    return {.a = a, .b = k / p, .c = a};
  }
};

/// Example 5: A_k = scale · (rate^k − 1). The step grows like rate^k.
struct Exponential {
  double rate = 1.5;
  double scale = 1;

  void validate() const {
    detail::require_range("Exponential.rate", rate, rate > 1, "finite and > 1");
    detail::require_positive("Exponential.scale", scale);
  }

  SymplecticWeights operator()(Index index) const {
    const double exponent = static_cast<double>(index) * std::log(rate);
    const double a = scale * std::exp(exponent) * (rate - 1);
    return {.a = a, .b = -std::expm1(-exponent) / (rate - 1), .c = a};
  }
};

}  // namespace minty
