// Fitting, estimation and classification.
#include "fields.hpp"

namespace families {
namespace {

/// Each centre's bell at each place.
Matrix bells(const Vector& places, const Vector& centres, double width) {
  return tabulate(places.size(), centres.size(),
                  [&](Size i, Size j) { return bell(places[i] - centres[j], width); });
}

Vector grid(Size n, double spacing) {
  return tabulate(n, [&](Size i) { return spacing * real(i); });
}

/// Nonnegative least squares, for the heights of Gaussian peaks.
Answer spectral_peaks(Random& random, Modeller& m) {
  const Size peaks = random.size(4, 20), channels = 3 * peaks;
  const Matrix shapes = bells(grid(channels, 1), grid(peaks, 3), random.uniform(0.8, 2.2));
  const Vector heights =
      tabulate(peaks, [&](Size) { return random.chance(0.5) ? random.uniform(0.5, 5) : 0; });
  const Vector spectrum = shapes * heights + random.normals(channels, 0.05);
  m.minimise(0, shapes * m.variables(peaks, 0) - spectrum);
  const Matrix columns = transposed(shapes);
  return optimum(2 * box_minimum(product(columns, shapes), -1 * (columns * spectrum), 0, infinity) +
                     dot(spectrum, spectrum),
                 1e-5);
}

/// The likeliest weights of normal densities on a grid, as in Kiefer and Wolfowitz. EM stops once the
/// gradient bounds its error.
Answer mixture_weights(Random& random, Modeller& m) {
  const Size components = random.size(4, 12), samples = random.size(8, 30);
  const double width = random.uniform(0.3, 0.7);
  const Vector places = random.uniforms(samples, 0, real(components - 1));
  const Matrix density = 0.3 * bells(places, grid(components, 1), width);
  const Affines weight = m.variables(components, 0);
  m.require(sum(weight) == 1);
  m.maximise(sum(tabulate(samples, [&](Size i) { return m.log(dot(density[i], weight)); })));

  const Matrix columns = transposed(density);
  for (Vector best = shares(Vector(components, 1));;) {
    const Vector mixed = density * best;
    const Vector gradient = columns * tabulate(samples, [&](Size i) { return 1 / mixed[i]; });
    if (largest(gradient) < real(samples) + 1e-5)
      return optimum(sum(tabulate(samples, [&](Size i) { return std::log(mixed[i]); })));
    best = shares(times(best, gradient));
  }
}

/// min ‖Kw − y‖² + ‖ridge·w‖², with the residuals as variables.
Answer kernel_ridge(Random& random, Modeller& m) {
  const Size n = random.size(8, 35);
  const Vector places = random.uniforms(n, 0, 10), y = random.normals(n);
  const Matrix kernel = bells(places, places, random.magnitude(0.2, 2));
  const double ridge = random.magnitude(0.1, 1);
  const Affines weight = m.variables(n), residual = m.variables(n);
  for (Size i = 0; i < n; ++i) m.require(residual[i] == dot(kernel[i], weight) - y[i]);
  m.minimise(0, joined(residual, ridge * weight));
  return optimum(least_squares(joined(kernel, ridge * identity(n)), joined(y, Vector(n))), 1e-5);
}

/// The least absolute deviations from Gaussian bumps, of which some samples are far.
Answer robust_bumps(Random& random, Modeller& m) {
  const Size bumps = random.size(3, 12), samples = 4 * bumps;
  const Matrix shapes = bells(grid(samples, 1), grid(bumps, 4), random.uniform(1, 3));
  const Vector y = random.normals(samples, 10);
  const Affines residual = shapes * m.variables(bumps) - y;
  m.minimise(sum(tabulate(samples, [&](Size i) { return m.abs(residual[i]); })));
  return some_optimum();
}

/// Prices of up to a million, on an intercept, an area, a year and a count of rooms.
Answer house_prices(Random& random, Modeller& m) {
  const Size samples = random.size(8, 40);
  const Matrix houses = tabulate(samples, [&](Size) {
    return Vector{1, random.uniform(500, 4000), random.integer(1900, 2020), random.integer(1, 8)};
  });
  const Vector price =
      houses * Vector{-1e6, 200, 550, 1e4} + random.normals(samples, random.magnitude(1e3, 2e5));
  m.minimise(0, houses * m.variables(4) - price);
  return optimum(least_squares(houses, price));
}

/// Some quantile of the incomes is one of them.
Answer income_quantile(Random& random, Modeller& m) {
  const Size n = random.size(5, 60);
  const double level = random.uniform(0.05, 0.95);
  const Vector income = random.magnitudes(n, 1e3, 1e7);
  const Affine quantile = m.variable();
  m.minimise(sum(tabulate(n, [&](Size i) {
    return m.maximum({level * (income[i] - quantile), (1 - level) * (quantile - income[i])});
  })));
  const Matrix loss = tabulate(n, n, [&](Size q, Size i) {
    return (level - (income[i] < income[q] ? 1 : 0)) * (income[i] - income[q]);
  });
  return optimum(least(loss * Vector(n, 1)));
}

/// Chebyshev: a polynomial of a lower degree misses tⁿ on [−1, 1] by 2^(1−n). The grid has the extrema, and
/// its middle is cos(π/2), whose powers decay.
Answer minimax_polynomial(Random& random, Modeller& m) {
  const Size degree = random.size(2, 8), intervals = degree * random.size(1, 5);
  const double height = random.magnitude(1e2, 1e5);
  const Affines coefficient = m.variables(degree);
  const Affine miss = m.variable();
  for (Size i = 0; i <= intervals; ++i) {
    const double t = std::cos(std::numbers::pi * real(i) / real(intervals));
    const Affine error = height * std::pow(t, real(degree)) -
                         dot(tabulate(degree, [&](Size k) { return std::pow(t, real(k)); }), coefficient);
    m.require(error <= miss);
    m.require(error >= -miss);
  }
  m.minimise(miss);
  return optimum(height * std::pow(2, 1 - real(degree)));
}

/// By pooling adjacent violators.
Answer isotonic_regression(Random& random, Modeller& m) {
  const Size n = random.size(5, 60);
  const double scale = random.magnitude(1, 1e5);
  const Vector y = scale * (grid(n, 0.1) + random.normals(n));
  const Affines fit = m.variables(n);
  for (Size i = 1; i < n; ++i) m.require(fit[i] >= fit[i - 1]);
  m.minimise(0, fit - y);
  Matrix pools;
  const auto mean = [](const Vector& pool) { return sum(pool) / real(pool.size()); };
  for (const double sample : y) {
    Vector pool{sample};
    for (; !pools.empty() && mean(pools.back()) > mean(pool); pools.pop_back())
      pool = joined(pool, pools.back());
    pools.push_back(pool);
  }
  double squares = 0;
  for (const Vector& pool : pools) squares += squared(length(pool - Vector(pool.size(), mean(pool))));
  return optimum(squares, 1e-5 * squared(scale));
}

/// Each sample is its label times (features, 1). The first two face each other across a margin of ±`margin`.
Matrix separated_samples(Random& random, double margin) {
  const Size n = random.size(2, 8), samples = random.size(4, 40);
  const Vector normal = random.direction(n), middle = random.normals(n, 3 * margin);
  return tabulate(samples, [&](Size i) {
    const double label = i % 2 == 0 ? 1 : -1;
    const Vector scatter = i < 2 ? Vector(n) : random.normals(n, 3 * margin);
    const double height = i < 2 ? margin : margin * random.uniform(1.1, 5);
    return label * joined(middle + scatter + (label * height - dot(normal, scatter)) * normal, {1});
  });
}

void state_hard_margin(Modeller& m, const Matrix& samples) {
  const Affines weight = m.variables(samples.front().size() - 1);
  const Affines classifier = joined(weight, {m.variable()});
  for (const Vector& sample : samples) m.require(dot(sample, classifier) >= 1);
  m.minimise(0, weight);
}

Answer hard_margin(Random& random, Modeller& m) {
  const double margin = random.magnitude(1e-3, 3);
  state_hard_margin(m, separated_samples(random, margin));
  return optimum(1 / squared(margin));
}

/// Integers, where one sample lies midway between two of the other class.
Matrix entangled_samples(Random& random) {
  const Size n = random.size(2, 8);
  Matrix samples = tabulate(random.size(4, 30), [&](Size i) {
    return (i % 2 == 0 ? 1 : -1) * joined(2 * random.integers(n, -50, 50), {1});
  });
  samples[1] = -0.5 * (samples[0] + samples[2]);
  return samples;
}

Answer inseparable_classes(Random& random, Modeller& m) {
  state_hard_margin(m, entangled_samples(random));
  return infeasible;
}

/// The dual of that, with a singular P.
Answer inseparable_dual(Random& random, Modeller& m) {
  const Matrix samples = entangled_samples(random);
  const Affines multiplier = m.variables(samples.size(), 0);
  Affines weight = transposed(samples) * multiplier;
  m.require(weight.back() == 0);
  weight.pop_back();
  m.maximise(sum(multiplier), 0.5 * weight);
  return unbounded;
}

/// Each group has its own effect, so the likeliest chance is its share of successes.
Answer grouped_logistic(Random& random, Modeller& m) {
  const Size groups = random.size(2, 10);
  const double fewest = random.magnitude(10, 1e7);
  const Vector trials = random.uniforms(groups, fewest, 10 * fewest);
  const Vector share = random.magnitudes(groups, 1e-3, 0.9);
  const Affines effect = m.variables(groups);
  m.minimise(dot(trials, tabulate(groups, [&](Size g) {
                   const Affine odds = g == 0 ? effect[0] : effect[0] + effect[g];
                   return m.log_sum_exp({0, odds}) - share[g] * odds;
                 })));
  return optimum(-dot(trials, tabulate(groups, [&](Size g) {
                        return share[g] * std::log(share[g]) + (1 - share[g]) * std::log1p(-share[g]);
                      })));
}

/// Counts in a table with independent rows and columns. The likeliest means are the products of the margins.
Answer poisson_table(Random& random, Modeller& m) {
  const Size rows = random.size(2, 6), columns = random.size(2, 6);
  const Matrix count = random.integer_matrix(rows, columns, 10, random.magnitude(100, 1e7));
  const Vector row_sum = count * Vector(columns, 1), column_sum = transposed(count) * Vector(rows, 1);
  const Affines row_effect = m.variables(rows), column_effect = joined({0}, m.variables(columns - 1));
  Affine likelihood;
  double value = 0;
  for (Size i = 0; i < rows; ++i) {
    for (Size j = 0; j < columns; ++j) {
      const Affine log_mean = row_effect[i] + column_effect[j];
      const double mean = row_sum[i] * column_sum[j] / sum(row_sum);
      likelihood += count[i][j] * log_mean - m.exp(log_mean);
      value += count[i][j] * std::log(mean) - mean;
    }
  }
  m.maximise(likelihood);
  return optimum(value);
}

/// Neyman: each stratum is sampled in proportion to its size times its deviation.
Answer survey_allocation(Random& random, Modeller& m) {
  const Size strata = random.size(2, 15);
  const Vector spread = random.magnitudes(strata, 1e3, 1e6);
  const double interviews = random.magnitude(1e2, 1e6);
  const Affines sampled = m.variables(strata, 0);
  m.require(sum(sampled) <= interviews);
  m.minimise(dot(times(spread, spread), tabulate(strata, [&](Size h) { return m.inv_pos(sampled[h]); })));
  return optimum(squared(sum(spread)) / interviews);
}

/// Moments that no distribution has, since E x⁴ < (E x²)². The odd ones are free.
Answer impossible_moments(Random& random, Modeller& m) {
  const Size order = random.size(3, 4);
  const double variance = random.magnitude(0.1, 100);
  const Affines moment = joined({1}, m.variables(2 * order - 2));
  m.require(moment[2] == variance);
  m.require(moment[4] == squared(variance) * random.uniform(0.2, 0.9));
  m.require_semidefinite(tabulate(order, order, [&](Size i, Size j) { return moment[i + j]; }));
  m.maximise(moment[1]);
  return infeasible;
}

}  // namespace

Families statistics() {
  return {{"statistics/spectral_peaks", spectral_peaks},
          {"statistics/mixture_weights", mixture_weights},
          {"statistics/kernel_ridge", kernel_ridge},
          {"statistics/robust_bumps", robust_bumps},
          {"statistics/house_prices", house_prices},
          {"statistics/income_quantile", income_quantile},
          {"statistics/minimax_polynomial", minimax_polynomial},
          {"statistics/isotonic_regression", isotonic_regression},
          {"statistics/hard_margin", hard_margin},
          {"statistics/inseparable_classes", inseparable_classes},
          {"statistics/inseparable_dual", inseparable_dual},
          {"statistics/grouped_logistic", grouped_logistic},
          {"statistics/poisson_table", poisson_table},
          {"statistics/survey_allocation", survey_allocation},
          {"statistics/impossible_moments", impossible_moments}};
}

}  // namespace families
