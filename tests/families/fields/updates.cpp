// Sequences of programs, each of which is solved both afresh and as an update of the one before.
#include "fields.hpp"

namespace families {
namespace {

constexpr Size sequence_length = 8;

/// `state` changes some of its data, and states the program of one step.
Steps sequence(Style style, const std::function<Answer(Modeller&)>& state) {
  return tabulate(sequence_length, [&](Size) {
    Modeller m(style);
    const Answer answer = state(m);
    return Step{m.program(), answer};
  });
}

/// Whether all pivots of a symmetric matrix are positive.
bool has_positive_pivots(Matrix a) {
  for (Size k = 0; k < a.size(); ++k) {
    if (a[k][k] <= 0) return false;
    for (Size i = k + 1; i < a.size(); ++i) a[i] = a[i] - a[i][k] / a[k][k] * a[k];
  }
  return true;
}

/// One variable in diagonal + x·term ⪰ 0, where x = 0 is strictly feasible. Its bounds and its cost change.
Steps matrix_pencil(Random& random, Style style) {
  const Size n = random.size(2, 4);
  const Matrix diagonal = tabulate(n, n, [&](Size i, Size j) { return i == j ? random.integer(5, 12) : 0; });
  const Matrix half = random.integer_matrix(n, n, -3, 3);
  const Matrix term = tabulate(n, n, [&](Size i, Size j) { return half[std::max(i, j)][std::min(i, j)]; });
  double cost = -1, lower = -6, upper = 8;
  return sequence(style, [&](Modeller& m) {
    if (random.chance(0.4)) {
      cost = random.chance(0.7) ? random.integer(-3, -1) : random.integer(1, 3);
    } else {
      const double grid = random.chance(0.5) ? 1 : 0.25;
      lower = -grid * random.integer(1, 8);
      upper = grid * random.integer(1, 8);
    }
    const Affine x = m.variable(lower, upper);
    m.require_semidefinite(tabulate(n, n, [&](Size i, Size j) { return diagonal[i][j] + term[i][j] * x; }));
    m.minimise(cost * x);
    const double end = cost < 0 ? upper : lower;
    const auto is_outside = [&](double share) {
      return has_positive_pivots(diagonal + share * end * term) ? -1 : 1;
    };
    return optimum(cost * end * root(is_outside, 0, 1));
  });
}

/// Prices, capacities and the load change in turn. The cheapest plants run first, if they suffice.
Steps merit_order(Random& random, Style style) {
  const Size n = random.size(3, 25);
  constexpr double ceiling = 200;
  Vector price = random.uniforms(n, 10, 150), capacity = random.uniforms(n, 50, 1500);
  double load = sum(capacity) / 2;
  return sequence(style, [&](Modeller& m) {
    const Size change = random.index(3);
    if (change == 0) price = random.uniforms(n, 10, 150);
    if (change == 1) capacity = random.uniforms(n, 50, 1500);
    if (change == 2) load = sum(capacity) * random.uniform(0.3, 1.5);
    if (std::abs(load / sum(capacity) - 1) < 0.01) load *= 0.9;
    const Affines output = m.variables_within(Vector(n), capacity);
    m.require(sum(output) == load);
    m.minimise(dot(price, output));
    if (load > sum(capacity)) return infeasible;
    return optimum(ceiling * load - greedy_worth(Vector(n, ceiling) - price, capacity, load));
  });
}

/// The recipes change, and at times a product needs no scarce input at all.
Steps changing_recipes(Random& random, Style style) {
  const Size inputs = random.size(2, 10), n = random.size(2, 12);
  const Vector stock = random.magnitudes(inputs, 1e2, 1e5), profit = random.uniforms(n, 1, 50);
  Matrix recipe = random.uniform_matrix(inputs, n, 0.1, 5);
  return sequence(style, [&](Modeller& m) {
    const Size changed = random.index(inputs);
    recipe[changed] = random.uniforms(n, 0.1, 5);
    const bool is_free = random.chance(0.25);
    for (Vector& input : recipe) input.front() = is_free ? 0 : random.uniform(0.1, 5);
    const Affines made = m.variables(n, 0);
    for (Size i = 0; i < inputs; ++i) m.require(dot(recipe[i], made) <= stock[i]);
    m.maximise(dot(profit, made));
    return is_free ? unbounded : some_optimum();
  });
}

/// Model predictive control of a heater, from states that are at times too cold to reach the target.
Steps receding_horizon(Random& random, Style style) {
  const Size periods = random.size(3, 20);
  const double decay = random.uniform(0.8, 0.98), target = random.uniform(1, 2);
  const double kept = std::pow(decay, real(periods)), coldest = (target - (1 - kept) / (1 - decay)) / kept;
  return sequence(style, [&](Modeller& m) {
    const bool is_too_cold = random.chance(0.25);
    const Affines heat = m.variables(periods, 0, 1), state = m.variables(periods + 1);
    const double margin = (1 + std::abs(coldest)) * random.uniform(0.1, 1);
    m.require(state.front() == (is_too_cold ? coldest - margin : coldest + margin));
    for (Size t = 0; t < periods; ++t) m.require(state[t + 1] == decay * state[t] + heat[t]);
    m.require(state.back() >= target);
    m.minimise(0, joined(state, heat));
    return is_too_cold ? infeasible : some_optimum();
  });
}

/// A rolling window of returns gives a new singular covariance, or a new return is asked.
Steps rolling_frontier(Random& random, Style style) {
  const Size n = random.size(4, 15), window = random.size(2, 2 * n);
  const Vector returns = random.uniforms(n, 2, 12);
  Matrix history = random.normal_matrix(window, n, 5);
  double excess = -0.5;
  return sequence(style, [&](Modeller& m) {
    if (random.chance(0.5)) {
      const Size oldest = random.index(window);
      history[oldest] = random.normals(n, 5);
    } else {
      excess = random.chance(0.3) ? random.uniform(0.02, 0.2) : -random.uniform(0.02, 0.5);
    }
    const Affines weight = m.variables(n, 0);
    m.require(sum(weight) == 1);
    m.require(dot(returns, weight) >= (1 + excess) * largest(returns));
    m.minimise(0, history * weight);
    return excess > 0 ? infeasible : some_optimum(1e-4);
  });
}

/// The lasso's penalty falls, with w split by sign so that only the cost changes.
Steps lasso_path(Random& random, Style style) {
  const Size samples = random.size(5, 20), n = random.size(3, 20);
  const Matrix features = random.normal_matrix(samples, n);
  const Vector targets = random.normals(samples, 10);
  double penalty = 2 * length(transposed(features) * targets);
  return sequence(style, [&](Modeller& m) {
    penalty *= random.uniform(0.3, 0.9);
    const Affines plus = m.variables(n, 0), minus = m.variables(n, 0);
    m.minimise(penalty * sum(plus + minus), features * (plus - minus) - targets);
    return some_optimum();
  });
}

/// A ball moves and swells beside a wall, at times wholly behind it. The height above the wall is minimised.
Steps moving_ball(Random& random, Style style) {
  const Size n = random.size(2, 10);
  const double scale = random.magnitude(1, 1e4);
  const Vector up = random.direction(n);
  return sequence(style, [&](Modeller& m) {
    const Vector centre = random.normals(n, scale);
    const double radius = scale * random.uniform(0.2, 2), bottom = dot(up, centre) - radius;
    const bool is_behind = random.chance(0.3);
    const double room = radius * random.uniform(0.05, 1);
    const Affines x = m.variables(n);
    m.require(dot(up, x) <= (is_behind ? bottom - room : bottom + room));
    m.require_norm_at_most(x - centre, radius);
    m.minimise(dot(up, x));
    return is_behind ? infeasible : optimum(bottom, 1e-5 * scale);
  });
}

/// The axes of an ellipsoid change, or the point whose distance from it is weighed.
Steps changing_ellipsoid(Random& random, Style style) {
  const Size n = random.size(2, 10);
  Vector axes = random.magnitudes(n, 0.1, 10), weights = axes, point = random.normals(n, 10);
  return sequence(style, [&](Modeller& m) {
    const Size change = random.index(3);
    if (change == 0) axes = random.magnitudes(n, 0.1, 10);
    if (change == 1) weights = random.magnitudes(n, 0.1, 10);
    if (change == 2) point = random.normals(n, 10);
    const Affines x = m.variables(n);
    m.require_norm_at_most(times(axes, x), 1);
    m.minimise(0, times(weights, x - point));
    const auto nearest = [&](double multiplier) {
      return tabulate(n, [&](Size i) { return point[i] / (1 + multiplier * squared(axes[i] / weights[i])); });
    };
    const double multiplier =
        root([&](double trial) { return 1 - length(times(axes, nearest(trial))); }, 0, 1e9);
    return optimum(squared(length(times(weights, nearest(multiplier) - point))), 1e-5);
  });
}

/// Channels fade, and a rate is asked that is at times beyond what the power can give.
Steps fading_channels(Random& random, Style style) {
  const Size n = random.size(2, 8);
  Vector gain = random.magnitudes(n, 1, 1e3);
  return sequence(style, [&](Modeller& m) {
    if (random.chance(0.5)) gain = random.magnitudes(n, 1, 1e3);
    const auto rate_at = [&](double share) {
      return sum(tabulate(n, [&](Size i) { return std::log1p(gain[i] * share); }));
    };
    const bool is_beyond = random.chance(0.3);
    const Affines power = m.variables(n, 0);
    m.require(sum(power) <= 1);
    m.require(sum(tabulate(n, [&](Size i) { return m.log(1 + gain[i] * power[i]); })) >=
              (is_beyond ? rate_at(1.1) : rate_at(0.8 / real(n))));
    m.minimise(sum(power));
    return is_beyond ? infeasible : some_optimum(1e-5);
  });
}

}  // namespace

Families updates() {
  return {{"updates/matrix_pencil", matrix_pencil},       {"updates/merit_order", merit_order},
          {"updates/changing_recipes", changing_recipes}, {"updates/receding_horizon", receding_horizon},
          {"updates/rolling_frontier", rolling_frontier}, {"updates/lasso_path", lasso_path},
          {"updates/moving_ball", moving_ball},           {"updates/changing_ellipsoid", changing_ellipsoid},
          {"updates/fading_channels", fading_channels}};
}

}  // namespace families
