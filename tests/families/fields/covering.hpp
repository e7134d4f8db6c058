// A program that is built around its solution.
#pragma once

#include "fields.hpp"

namespace families {

/// States min costᵀx + ‖Fx‖² with Ax ≥ need and x ≥ 0. The cost and the needs are chosen so that a drawn x,
/// of about the size `amount`, meets the KKT conditions with multipliers of about the size `price`.
inline Answer state_covering(Random& random, Modeller& m, const Matrix& a, double amount, double price,
                             const Matrix& f = {}) {
  const auto some_of = [&](Size n, double size) {
    return tabulate(n,
                    [&](Size i) { return i == 0 || random.chance(0.5) ? size * random.uniform(0.5, 2) : 0; });
  };
  const Vector best = some_of(a.front().size(), amount);
  const Vector prices = some_of(a.size(), price);
  Vector need = a * best, cost = transposed(a) * prices;
  for (Size i = 0; i < need.size(); ++i) {
    if (prices[i] == 0) need[i] -= std::abs(need[i]) * random.uniform(0.1, 0.9);
  }
  for (Size j = 0; j < cost.size(); ++j) {
    if (best[j] == 0) cost[j] += std::max(std::abs(cost[j]), price) * random.uniform(0.1, 1);
  }
  if (!f.empty()) cost = cost - 2 * (transposed(f) * (f * best));

  const Affines x = m.variables(cost.size(), 0);
  for (Size i = 0; i < need.size(); ++i) m.require(dot(a[i], x) >= need[i]);
  m.minimise(dot(cost, x), f * x);
  return optimum(dot(cost, best) + squared(length(f * best)), 1e-5 * amount * price);
}

}  // namespace families
