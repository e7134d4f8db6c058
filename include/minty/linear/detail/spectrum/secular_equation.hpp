// The eigenvalues of diag(d) + zzᵀ are the roots of f(λ) = 1 + Σ z_i²/(d_i − λ). One lies above each d_i.
#pragma once

#include <cmath>
#include <minty/core/detail/blocks.hpp>
#include <numeric>

namespace minty::detail {

/// d rises strictly, and no z_i is zero.
template <std::floating_point Scalar>
struct SecularEquation {
  /// A root as pole + offset, from the nearer of its poles, so that each d_i − λ keeps all of its digits.
  struct Root {
    Scalar pole, offset;
  };

  /// Each step keeps the value and the slope of the sums over the poles on either side, and puts all of a
  /// sum's weight on its nearest pole. A step that leaves the bracket is a bisection.
  Root root_above(Index i) const {
    constexpr int most_steps = 200;
    const bool is_last = i + 1 == size;
    const Scalar gap = is_last ? 2 * std::inner_product(z, z + size, z, Scalar{0}) : d[i + 1] - d[i];
    Root root{d[i], gap / 2};
    Scalar low = 0, high = gap;
    for (int step = 0; step < most_steps; ++step) {
      const Sums below = sums(0, i + 1, root), above = sums(i + 1, size, root);
      const Scalar f = 1 + below[0] + above[0];
      const Scalar noise = 1 + 4 * (above[0] - below[0]) + std::abs(root.offset) * (below[1] + above[1]);
      if (std::abs(f) <= std::numeric_limits<Scalar>::epsilon() * noise) break;
      if (step == 0 && f < 0 && !is_last) {
        root = {d[i + 1], -gap / 2};
        high = 0;
      }
      (f < 0 ? low : high) = root.offset;
      const bool is_from_below = root.offset > 0;
      const Scalar to_lower = is_from_below ? root.offset : gap + root.offset;
      const Scalar to_upper = is_from_below ? gap - root.offset : -root.offset;
      const Scalar constant = f + to_lower * below[1] - to_upper * above[1];
      const Scalar lower = to_lower * to_lower * below[1], upper = to_upper * to_upper * above[1];
      Scalar next = is_last         ? lower / constant
                    : is_from_below ? model_root(constant, lower, upper, gap)
                                    : -model_root(-constant, upper, lower, gap);
      if (!(next > low && next < high)) next = (low + high) / 2;
      if (!(next > low && next < high)) break;
      root.offset = next;
    }
    return root;
  }

  const Scalar* d;
  const Scalar* z;
  Index size;

 private:
  using Sums = Eigen::Array<Scalar, 2, 1>;

  /// These terms of f, and of f′.
  Sums sums(Index first, Index end, Root root) const {
    return sum_range<Scalar>(first, end, [poles = d, weights = z, root]<class At>(At at) {
      const ValuesAt<At> ratio = at(weights) / (at(poles) - at(root.pole) - at(root.offset));
      return std::array<ValuesAt<At>, 2>{ratio * at(weights), ratio * ratio};
    });
  }

  /// The t in (0, gap) with constant − near_weight/t + far_weight/(gap − t) = 0.
  static Scalar model_root(Scalar constant, Scalar near_weight, Scalar far_weight, Scalar gap) {
    const Scalar rest = constant * gap + far_weight;
    const Scalar root = std::sqrt((rest - near_weight) * (rest - near_weight) + 4 * near_weight * far_weight);
    return rest + near_weight > 0 ? 2 * near_weight * gap / (rest + near_weight + root)
                                  : (rest + near_weight - root) / (2 * constant);
  }
};

}  // namespace minty::detail
