// Arithmetic on affine expressions, and on vectors and matrices of numbers or expressions.
#pragma once

#include <algorithm>
#include <cassert>
#include <cmath>

#include "program.hpp"

namespace families {

using AffineMatrix = std::vector<Affines>;

inline double real(Size count) { return static_cast<double>(count); }
inline double squared(double x) { return x * x; }

inline Affine& operator+=(Affine& a, const Affine& b) {
  a.slope.resize(std::max(a.slope.size(), b.slope.size()));
  for (Size j = 0; j < b.slope.size(); ++j) a.slope[j] += b.slope[j];
  a.constant += b.constant;
  return a;
}

inline Affine operator*(double factor, Affine a) {
  for (double& entry : a.slope) entry *= factor;
  a.constant *= factor;
  return a;
}

inline Affine operator*(const Affine& a, double factor) { return factor * a; }
inline Affine operator/(const Affine& a, double divisor) { return 1 / divisor * a; }
inline Affine operator-(const Affine& a) { return -1 * a; }
inline Affine operator+(Affine a, const Affine& b) { return a += b; }
inline Affine operator-(Affine a, const Affine& b) { return a += -b; }

/// f(0), ..., f(n − 1), evaluated in that order.
auto tabulate(Size n, const auto& f) {
  std::vector<decltype(f(n))> values;
  values.reserve(n);
  for (Size i = 0; i < n; ++i) values.push_back(f(i));
  return values;
}

auto tabulate(Size rows, Size columns, const auto& f) {
  return tabulate(rows, [&](Size i) { return tabulate(columns, [&](Size j) { return f(i, j); }); });
}

template <class T, class U>
auto operator+(const std::vector<T>& a, const std::vector<U>& b) {
  assert(a.size() == b.size());
  return tabulate(a.size(), [&](Size i) { return a[i] + b[i]; });
}

template <class T, class U>
auto operator-(const std::vector<T>& a, const std::vector<U>& b) {
  assert(a.size() == b.size());
  return tabulate(a.size(), [&](Size i) { return a[i] - b[i]; });
}

template <class T>
std::vector<T> operator*(double factor, const std::vector<T>& a) {
  return tabulate(a.size(), [&](Size i) { return factor * a[i]; });
}

template <class T>
T sum(const std::vector<T>& a) {
  T total = 0;
  for (const T& entry : a) total += entry;
  return total;
}

/// Entry by entry.
template <class T, class U>
auto times(const std::vector<T>& a, const std::vector<U>& b) {
  assert(a.size() == b.size());
  return tabulate(a.size(), [&](Size i) { return a[i] * b[i]; });
}

template <class T, class U>
auto dot(const std::vector<T>& a, const std::vector<U>& b) {
  return sum(times(a, b));
}

template <class T>
std::vector<T> joined(std::vector<T> first, const std::vector<T>& second) {
  first.insert(first.end(), second.begin(), second.end());
  return first;
}

template <class T>
std::vector<T> operator*(const Matrix& a, const std::vector<T>& x) {
  return tabulate(a.size(), [&](Size i) { return dot(a[i], x); });
}

template <class T>
auto transposed(const std::vector<std::vector<T>>& a) {
  return tabulate(a.front().size(), a.size(), [&](Size i, Size j) { return a[j][i]; });
}

template <class T, class U>
auto product(const std::vector<std::vector<T>>& a, const std::vector<std::vector<U>>& b) {
  const auto columns = transposed(b);
  return tabulate(a.size(), columns.size(), [&](Size i, Size j) { return dot(a[i], columns[j]); });
}

template <class T>
T trace(const std::vector<std::vector<T>>& a) {
  return sum(tabulate(a.size(), [&](Size i) { return a[i][i]; }));
}

inline Matrix identity(Size n) {
  return tabulate(n, n, [](Size i, Size j) { return i == j ? 1.0 : 0.0; });
}

inline double length(const Vector& v) { return std::sqrt(dot(v, v)); }
inline double least(const Vector& v) { return *std::min_element(v.begin(), v.end()); }
inline double largest(const Vector& v) { return *std::max_element(v.begin(), v.end()); }
inline Vector shares(const Vector& v) { return 1 / sum(v) * v; }

}  // namespace families
