// Steering linear systems, and proving them stable.
#include "fields.hpp"

namespace families {
namespace {

/// The map from inputs to outputs of a lag, whose impulse response is decay^k.
Matrix draw_lag(Random& random) {
  const Size periods = random.size(20, 70);
  const double decay = random.chance(0.5) ? 0.5 : random.magnitude(0.02, 0.8);
  return tabulate(periods, periods,
                  [&](Size t, Size s) { return s <= t ? std::pow(decay, real(t - s)) : 0; });
}

/// The least dose that keeps the level up: give it as late as possible.
Answer least_dose(Random& random, Modeller& m) {
  const Matrix lag = draw_lag(random);
  const Vector level = random.uniforms(lag.size(), 0.5, 2);
  const Affines dose = m.variables(lag.size(), 0);
  Vector latest(lag.size());
  for (Size t = 0; t < lag.size(); ++t) {
    m.require(dot(lag[t], dose) >= level[t]);
    latest[t] = std::max(0.0, level[t] - dot(lag[t], latest));
  }
  m.minimise(sum(dose));
  return optimum(sum(latest));
}

/// The outputs are variables, so the response is in the rows.
Answer lagged_tracking(Random& random, Modeller& m) {
  const Matrix lag = draw_lag(random);
  const Size n = lag.size();
  const Vector target = random.normals(n);
  const double effort = random.magnitude(0.1, 3);
  const Affines input = m.variables(n, -1, 1), output = m.variables(n);
  for (Size t = 0; t < n; ++t) m.require(output[t] == dot(lag[t], input));
  m.minimise(0, joined(output - target, effort * input));
  const Matrix hessian = product(transposed(lag), lag) + squared(effort) * identity(n);
  return optimum(2 * box_minimum(hessian, -1 * (transposed(lag) * target), -1, 1) + dot(target, target));
}

/// The outputs are eliminated, so the response is in P.
Answer condensed_tracking(Random& random, Modeller& m) {
  const Matrix lag = draw_lag(random);
  const Vector target = random.normals(lag.size(), 3);
  m.minimise(0, lag * m.variables(lag.size(), -1, 1) - target);
  return optimum(2 * box_minimum(product(transposed(lag), lag), -1 * (transposed(lag) * target), -1, 1) +
                 dot(target, target));
}

/// The target is what a drawn input gives, plus a miss that no input within the same energy can lessen.
Answer tracking_on_a_budget(Random& random, Modeller& m) {
  const Matrix lag = draw_lag(random);
  const Vector miss = random.normals(lag.size());
  const Vector best = random.magnitude(0.1, 10) * (transposed(lag) * miss);
  const Affines input = m.variables(lag.size());
  m.require_norm_at_most(input, length(best));
  m.minimise(m.norm(lag * input - (lag * best + miss)));
  return optimum(length(miss));
}

/// A cart that starts at rest at 0. The pushes are changes of speed.
struct Cart {
  Affines push, position = {0}, speed = {0};

  Cart(Modeller& m, Size periods, double interval, double strongest)
      : push(m.variables(periods, -strongest, strongest)) {
    for (Size t = 0; t < periods; ++t) {
      position.push_back(m.variable());
      speed.push_back(m.variable());
      m.require(position[t + 1] == position[t] + interval * speed[t]);
      m.require(speed[t + 1] == speed[t] + push[t]);
    }
  }

  void stop_at(Modeller& m, double distance) const {
    m.require(position.back() == distance);
    m.require(speed.back() == 0);
  }
};

/// One burn at each end, and coasting between. Metres and seconds.
Answer least_fuel(Random& random, Modeller& m) {
  const Size periods = random.size(3, 20);
  const double interval = random.magnitude(0.1, 100), distance = random.magnitude(100, 1e6);
  const Cart cart(m, periods, interval, infinity);
  cart.stop_at(m, distance);
  m.minimise(sum(tabulate(periods, [&](Size t) { return m.abs(cart.push[t]); })));
  return optimum(2 * distance / (interval * real(periods - 1)), 1e-5);
}

/// The pushes fall linearly in time.
Answer least_energy(Random& random, Modeller& m) {
  const Size periods = random.size(3, 25);
  const double interval = random.magnitude(0.01, 1), distance = random.magnitude(10, 1e4), n = real(periods);
  const Cart cart(m, periods, interval, infinity);
  cart.stop_at(m, distance);
  m.minimise(0, cart.push);
  return optimum(12 * squared(distance / interval) / (n * (n * n - 1)), 1e-5);
}

/// Full thrust and then full braking cover at most thrust·interval·n²/4.
Answer unreachable_target(Random& random, Modeller& m) {
  const Size periods = random.size(3, 25);
  const double interval = random.magnitude(0.01, 10), thrust = random.magnitude(0.1, 100);
  const Cart cart(m, periods, interval, thrust);
  cart.stop_at(m, thrust * interval * squared(real(periods)) / 4 * random.uniform(1.05, 2));
  m.minimise(0, cart.push);
  return infeasible;
}

/// The same for a lag, whose output cannot pass the sum of its response.
Answer unreachable_level(Random& random, Modeller& m) {
  const Matrix lag = draw_lag(random);
  const Affines input = m.variables(lag.size(), -1, 1);
  for (const Vector& response : lag) m.require(dot(response, input) >= 0);
  m.require(dot(lag.back(), input) >= sum(lag.back()) * random.uniform(1.05, 2));
  m.minimise(0, input);
  return infeasible;
}

/// The cost to go is xᵀVx, with V from Riccati's recursion.
Answer regulator(Random& random, Modeller& m) {
  const Size n = random.size(2, 4), periods = random.size(3, 15);
  const Matrix a = identity(n) + random.normal_matrix(n, n, 0.15);
  const Vector b = random.normals(n);
  const Vector start = random.magnitude(1, 1e3) * Vector(n, 1);
  Affines state(start.begin(), start.end()), squares;
  Matrix value(n, Vector(n));
  for (Size t = 0; t < periods; ++t) {
    const Affine input = m.variable();
    const Affines next = m.variables(n);
    for (Size i = 0; i < n; ++i) m.require(next[i] == dot(a[i], state) + b[i] * input);
    squares = joined(joined(squares, {input}), next);
    state = next;

    const Matrix ahead = value + identity(n);
    const Vector gain = ahead * b;
    const Matrix closed =
        tabulate(n, n, [&](Size i, Size j) { return ahead[i][j] - gain[i] * gain[j] / (1 + dot(b, gain)); });
    value = product(transposed(a), product(closed, a));
  }
  m.minimise(0, squares);
  return optimum(dot(start, value * start));
}

/// States AᵀP + PA ⪯ −I and P ⪰ floor·I, and minimises the trace of P.
void state_lyapunov(Modeller& m, const Matrix& a, double floor) {
  const AffineMatrix p = m.symmetric_matrix(a.size()), pa = product(p, a);
  m.require_semidefinite(p - floor * identity(a.size()));
  m.require_semidefinite(-1 * (pa + transposed(pa) + identity(a.size())));
  m.minimise(trace(p));
}

/// A = P⁻¹(S − Sᵀ − I/2) solves Lyapunov's equation with a drawn P, which is then the least.
Answer stable_system(Random& random, Modeller& m) {
  const Size n = random.size(2, 6);
  const Matrix g = random.normal_matrix(n, n), s = random.normal_matrix(n, n);
  const Matrix p = random.magnitude(0.1, 100) * (product(g, transposed(g)) + identity(n));
  const Matrix columns = transposed(s) - s - 0.5 * identity(n);
  state_lyapunov(m, transposed(tabulate(n, [&](Size j) { return solve(p, columns[j]); })), 0);
  return optimum(trace(p));
}

/// Small integers, with a trace of at least `least_trace`. So some eigenvalue has at least its share of that.
Matrix with_trace(Random& random, Size n, double least_trace) {
  Matrix a = random.integer_matrix(n, n, -4, 4);
  a[0][0] += std::max(0.0, least_trace - trace(a));
  return a;
}

Answer unstable_system(Random& random, Modeller& m) {
  state_lyapunov(m, with_trace(random, random.size(2, 5), 1), 1);
  return infeasible;
}

/// A negative determinant makes a saddle.
Answer saddle_system(Random& random, Modeller& m) {
  Matrix a;
  do a = random.integer_matrix(2, 2, -4, 4);
  while (a[0][0] * a[1][1] >= a[0][1] * a[1][0]);
  state_lyapunov(m, a, 1);
  return infeasible;
}

/// Stein's inequality AᵀPA − P ⪯ −I, where an eigenvalue is outside the unit circle.
Answer unstable_sampled_system(Random& random, Modeller& m) {
  const Size n = random.size(2, 5);
  const Matrix a = 0.25 * with_trace(random, n, 5 * real(n));
  const AffineMatrix p = m.symmetric_matrix(n);
  m.require_semidefinite(p - identity(n));
  m.require_semidefinite(p - product(transposed(a), product(p, a)) - identity(n));
  m.minimise(trace(p));
  return infeasible;
}

/// The bounded real lemma for Σ b_i²/(s + rate_i), whose gain peaks at s = 0.
Answer peak_gain(Random& random, Modeller& m) {
  const Size n = random.size(1, 5);
  const Vector rate = random.magnitudes(n, 0.1, 100), b = random.uniforms(n, 0.5, 3);
  const AffineMatrix p = m.symmetric_matrix(n);
  const Affine gain = m.variable();
  AffineMatrix lemma(n + 2, Affines(n + 2));
  for (Size i = 0; i < n; ++i) {
    for (Size j = 0; j < n; ++j) lemma[i][j] = (rate[i] + rate[j]) * p[i][j];
    lemma[n][i] = -dot(p[i], b);
    lemma[n + 1][i] = -b[i];
  }
  lemma[n][n] = lemma[n + 1][n + 1] = gain;
  m.require_semidefinite(lemma);
  m.minimise(gain);
  return optimum(sum(tabulate(n, [&](Size i) { return squared(b[i]) / rate[i]; })), 1e-5);
}

}  // namespace

Families control() {
  return {{"control/least_dose", least_dose},
          {"control/lagged_tracking", lagged_tracking},
          {"control/condensed_tracking", condensed_tracking},
          {"control/tracking_on_a_budget", tracking_on_a_budget},
          {"control/least_fuel", least_fuel},
          {"control/least_energy", least_energy},
          {"control/unreachable_target", unreachable_target},
          {"control/unreachable_level", unreachable_level},
          {"control/regulator", regulator},
          {"control/stable_system", stable_system},
          {"control/unstable_system", unstable_system},
          {"control/saddle_system", saddle_system},
          {"control/unstable_sampled_system", unstable_sampled_system},
          {"control/peak_gain", peak_gain}};
}

}  // namespace families
