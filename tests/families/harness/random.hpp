// Random numbers that are the same with every standard library.
//
// Compilers evaluate operands and arguments in different orders, so an expression holds at most one draw.
#pragma once

#include <numbers>
#include <random>

#include "algebra.hpp"

namespace families {

class Random {
 public:
  explicit Random(Size seed) : engine_(seed) {}

  double uniform(double low, double high) {
    return low + (high - low) * std::ldexp(static_cast<double>(engine_() >> 11), -53);
  }

  /// Every decade is as likely as any other.
  double magnitude(double low, double high) { return std::exp(uniform(std::log(low), std::log(high))); }

  /// Both ends are included, here and in `integer`.
  Size size(Size low, Size high) { return low + engine_() % (high - low + 1); }
  double integer(double low, double high) { return std::floor(uniform(low, high + 1)); }
  Size index(Size count) { return size(0, count - 1); }
  bool chance(double probability) { return uniform(0, 1) < probability; }

  /// By the method of Box and Muller.
  double normal() {
    const double radius = std::sqrt(-2 * std::log(1 - uniform(0, 1)));
    return radius * std::cos(uniform(0, 2 * std::numbers::pi));
  }

  Vector uniforms(Size n, double low, double high) {
    return tabulate(n, [&](Size) { return uniform(low, high); });
  }
  Vector magnitudes(Size n, double low, double high) {
    return tabulate(n, [&](Size) { return magnitude(low, high); });
  }
  Vector integers(Size n, double low, double high) {
    return tabulate(n, [&](Size) { return integer(low, high); });
  }
  Vector normals(Size n, double deviation = 1) {
    return tabulate(n, [&](Size) { return deviation * normal(); });
  }
  Vector direction(Size n) {
    const Vector v = normals(n);
    return 1 / length(v) * v;
  }

  Matrix uniform_matrix(Size rows, Size columns, double low, double high) {
    return tabulate(rows, [&](Size) { return uniforms(columns, low, high); });
  }
  Matrix integer_matrix(Size rows, Size columns, double low, double high) {
    return tabulate(rows, [&](Size) { return integers(columns, low, high); });
  }
  Matrix normal_matrix(Size rows, Size columns, double deviation = 1) {
    return tabulate(rows, [&](Size) { return normals(columns, deviation); });
  }

 private:
  std::mt19937_64 engine_;
};

}  // namespace families
