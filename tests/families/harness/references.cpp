#include "references.hpp"

namespace families {

double root(const std::function<double(double)>& f, double low, double high) {
  for (int halving = 0; halving < 200; ++halving) {
    const double middle = (low + high) / 2;
    (f(middle) < 0 ? low : high) = middle;
  }
  return high;
}

Vector solve(Matrix a, Vector b) {
  const Size n = b.size();
  for (Size k = 0; k < n; ++k) {
    Size pivot = k;
    for (Size i = k; i < n; ++i) {
      if (std::abs(a[i][k]) > std::abs(a[pivot][k])) pivot = i;
    }
    std::swap(a[k], a[pivot]);
    std::swap(b[k], b[pivot]);
    for (Size i = 0; i < n; ++i) {
      if (i == k) continue;
      const double factor = a[i][k] / a[k][k];
      for (Size j = k; j < n; ++j) a[i][j] -= factor * a[k][j];
      b[i] -= factor * b[k];
    }
  }
  return tabulate(n, [&](Size i) { return b[i] / a[i][i]; });
}

double least_squares(const Matrix& a, const Vector& b) {
  const Matrix columns = transposed(a);
  return squared(length(a * solve(product(columns, a), columns * b) - b));
}

double box_minimum(const Matrix& p, const Vector& cost, double lower, double upper) {
  Vector x(cost.size(), std::clamp(0.0, lower, upper));
  Vector gradient = p * x + cost;
  for (double moved = infinity; moved > 1e-10 * length(x);) {
    moved = 0;
    for (Size j = 0; j < x.size(); ++j) {
      const double step = std::clamp(x[j] - gradient[j] / p[j][j], lower, upper) - x[j];
      x[j] += step;
      for (Size i = 0; i < x.size(); ++i) gradient[i] += step * p[j][i];
      moved += std::abs(step);
    }
  }
  return dot(x, 0.5 * (p * x) + cost);
}

double greedy_worth(Vector worth, const Vector& limit, double budget) {
  double total = 0;
  while (budget > 0 && largest(worth) > 0) {
    const auto best = static_cast<Size>(std::ranges::max_element(worth) - worth.begin());
    total += worth[best] * std::min(limit[best], budget);
    budget -= limit[best];
    worth[best] = 0;
  }
  return total;
}

Vector poisson(double mean, Size n) {
  Vector chances{std::exp(-mean)};
  for (Size k = 1; k < n; ++k) chances.push_back(chances.back() * mean / real(k));
  return chances;
}

}  // namespace families
