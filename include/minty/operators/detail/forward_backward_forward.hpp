// The inner solver for 0 ∈ Bu + Gu, where B is strongly monotone but no gradient: Tseng's method, with a line
// search. With u⁺ = J_{sG}(u − sBu), the vector (u − u⁺)/s + Bu⁺ − Bu is a member of Bu⁺ + Gu⁺.
#pragma once

#include <cmath>
#include <minty/core/inexact.hpp>

namespace minty::detail {

template <class V>
class ForwardBackwardForward {
 public:
  using Scalar = typename V::Scalar;

  /// Improves u until it is within `tolerance` of the solution. `modulus` is that of B.
  Certificate solve(V& u, double modulus, const auto& forward, const auto& resolvent, double tolerance) {
    auto step = static_cast<Scalar>(1 / modulus);
    point_ = slope_ = change_ = u;
    Certificate certificate{.error = infinity};
    for (int stagnant = 0; stagnant < 3 && certificate.iterations < most_inner_steps;) {
      forward(std::as_const(point_), slope_);
      for (int halvings = 0;; ++halvings, step /= 2) {
        resolvent(std::as_const(change_ = point_ - step * slope_), step, u);
        forward(std::as_const(u), change_);
        change_ = step * (change_ - slope_);
        if (change_.norm() <= Scalar{0.75} * (u - point_).norm() || halvings == 60) break;
      }
      const auto move = static_cast<double>((point_ - u + change_).norm());
      const double rounding = epsilon<Scalar> * static_cast<double>(u.norm() + step * slope_.norm());
      certificate = {(move + rounding) / (static_cast<double>(step) * modulus), certificate.iterations + 1};
      if (!is_finite(certificate.error) || certificate.error <= tolerance) break;
      stagnant += move <= 4 * rounding ? 1 : 0;
      point_ = u - change_;
    }
    return certificate;
  }

 private:
  V point_, slope_, change_;
};

}  // namespace minty::detail
