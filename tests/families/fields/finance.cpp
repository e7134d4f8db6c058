// Portfolios, pricing and trading, in units of money.
#include "fields.hpp"

namespace families {
namespace {

double draw_wealth(Random& random) { return random.magnitude(1e3, 1e9); }

/// A triangular F for which FᵀF is the covariance of yearly returns.
Matrix risk_factor(Random& random, Size assets) {
  return tabulate(assets, assets, [&](Size i, Size j) {
    return i == j ? random.uniform(0.1, 0.4) : i < j ? 0.04 * random.normal() : 0;
  });
}

/// Long only. The returns are those that make a drawn portfolio the best, as Black and Litterman imply them.
Answer markowitz(Random& random, Modeller& m) {
  const Size n = random.size(3, 20);
  const double wealth = draw_wealth(random), aversion = random.uniform(1, 5) / wealth;
  const Matrix f = std::sqrt(aversion) * risk_factor(random, n);
  const Vector best =
      wealth *
      shares(tabulate(n, [&](Size j) { return j == 0 || random.chance(0.6) ? random.uniform(1, 3) : 0; }));
  Vector returns = 2 * (transposed(f) * (f * best));
  for (Size j = 0; j < n; ++j) returns[j] += best[j] > 0 ? 0.03 : random.uniform(0, 0.02);

  const Affines held = m.variables(n, 0);
  m.require(sum(held) == wealth);
  m.maximise(dot(returns, held), f * held);
  return optimum(dot(returns, best) - squared(length(f * best)));
}

/// The returns are Fᵀs, so the best Sharpe ratio is ‖s‖.
Answer risk_budget(Random& random, Modeller& m) {
  const Size n = random.size(2, 20);
  const double risk = 0.1 * draw_wealth(random);
  const Matrix f = risk_factor(random, n);
  const Vector sharpe = random.uniforms(n, 0.05, 0.4);
  const Affines held = m.variables(n);
  m.require_norm_at_most(f * held, risk);
  m.maximise(dot(transposed(f) * sharpe, held));
  return optimum(risk * length(sharpe));
}

/// Holdings are shares of the wealth, while the mean and the variance are in money.
Answer mean_variance_in_shares(Random& random, Modeller& m) {
  const Size n = random.size(2, 10);
  const double wealth = random.magnitude(1e3, 1e7), aversion = random.magnitude(0.1, 10);
  const Matrix f = risk_factor(random, n);
  const Vector sharpe = random.uniforms(n, 1, 5);
  const Affines weight = m.variables(n);
  m.maximise(wealth * dot(transposed(f) * sharpe, weight) -
             aversion * squared(wealth) * m.sum_squares(f * weight));
  return optimum(dot(sharpe, sharpe) / (4 * aversion));
}

/// More is asked than the best asset returns. A few factors make P singular.
Answer unreachable_return(Random& random, Modeller& m) {
  const Size n = random.size(4, 25);
  const double wealth = draw_wealth(random);
  const Vector returns = random.uniforms(n, 0.01, 0.12);
  const Affines held = m.variables(n, 0);
  m.require(sum(held) == wealth);
  m.require(dot(returns, held) >= wealth * largest(returns) * random.uniform(1.02, 1.5));
  m.minimise(0, random.normal_matrix(random.size(1, 3), n, 0.2) * held);
  return infeasible;
}

/// The return that is asked needs a better Sharpe ratio than any portfolio has.
Answer unreachable_sharpe_ratio(Random& random, Modeller& m) {
  const Size n = random.size(2, 15);
  const double risk = 0.1 * draw_wealth(random);
  const Matrix f = risk_factor(random, n);
  const Vector sharpe = random.uniforms(n, 0.05, 0.4);
  const Affines held = m.variables(n);
  m.require_norm_at_most(f * held, risk);
  m.require(dot(transposed(f) * sharpe, held) >= risk * length(sharpe) * random.uniform(1.05, 2));
  m.minimise(sum(held));
  return infeasible;
}

/// The last asset pays as the first two together, and is cheaper.
Answer arbitrage(Random& random, Modeller& m) {
  const Size states = random.size(3, 20), n = random.size(3, 12);
  Matrix payoffs = random.integer_matrix(states, n, 1, 200);
  for (Vector& state : payoffs) state.back() = state[0] + state[1];
  Vector prices = transposed(payoffs) * shares(random.uniforms(states, 1, 5));
  prices.back() *= random.uniform(0.9, 0.99);
  const Affines held = m.variables(n);
  for (const Vector& state : payoffs) m.require(dot(state, held) >= 0);
  m.minimise(dot(prices, held));
  return unbounded;
}

/// Two funds hold the same risks, and one charges a fee. Short sales are allowed.
Answer twin_funds(Random& random, Modeller& m) {
  const Size n = random.size(3, 15);
  const double wealth = draw_wealth(random);
  Matrix f = 1 / std::sqrt(wealth) * risk_factor(random, n);
  for (Vector& factor : f) factor.push_back(factor.front());
  Vector returns = random.uniforms(n, 0.03, 0.12);
  returns.push_back(returns.front() - random.uniform(0.002, 0.02));
  const Affines held = m.variables(n + 1);
  m.require(sum(held) == wealth);
  m.maximise(dot(returns, held), f * held);
  return unbounded;
}

/// The bonds are priced on one yield curve, and some holding matches the liabilities. So these cost their
/// present value.
Answer bond_dedication(Random& random, Modeller& m) {
  const Size years = random.size(3, 30);
  const double rate = random.uniform(0.01, 0.1), count = draw_wealth(random) / 100;
  const Vector discount = tabulate(years, [&](Size t) { return std::pow(1 + rate, -real(t + 1)); });
  const Vector coupon = random.uniforms(years, 1, 8);
  const Matrix pays = tabulate(years, years, [&](Size t, Size j) {
    return t < j ? coupon[j] : t == j ? 100 + coupon[j] : 0;
  });
  const Vector liabilities = pays * random.uniforms(years, 0, count);
  const Affines bonds = m.variables(years, 0);
  for (Size t = 0; t < years; ++t) m.require(dot(pays[t], bonds) >= liabilities[t]);
  m.minimise(dot(transposed(pays) * discount, bonds));
  return optimum(dot(discount, liabilities));
}

/// Rockafellar and Uryasev's form of the mean of the worst losses.
Answer expected_shortfall(Random& random, Modeller& m) {
  const Size scenarios = random.size(20, 70), tail = random.size(1, 5);
  const Vector losses = random.normals(scenarios, 0.02 * draw_wealth(random));
  const Affine value_at_risk = m.variable();
  const Affines excess =
      tabulate(scenarios, [&](Size s) { return m.positive_part(losses[s] - value_at_risk); });
  m.minimise(value_at_risk + sum(excess) / real(tail));
  Vector sorted = losses;
  std::ranges::sort(sorted, std::greater());
  sorted.resize(tail);
  return optimum(sum(sorted) / real(tail));
}

/// Kelly bets on each horse in proportion to its chance.
Answer kelly_bets(Random& random, Modeller& m) {
  const Size n = random.size(2, 15);
  const double wealth = draw_wealth(random);
  const Vector chance = shares(random.magnitudes(n, 0.01, 1)), odds = random.uniforms(n, 2, 30);
  const Affines bet = m.variables(n, 0);
  m.require(sum(bet) == wealth);
  m.maximise(dot(chance, tabulate(n, [&](Size i) { return m.log(odds[i] * bet[i]); })));
  return optimum(dot(chance, tabulate(n, [&](Size i) { return std::log(odds[i] * chance[i] * wealth); })));
}

/// With a logarithmic utility, consumption falls as the discount does.
Answer cake_eating(Random& random, Modeller& m) {
  const Size periods = random.size(5, 35);
  const double wealth = draw_wealth(random), patience = random.uniform(0.5, 0.98);
  const Vector discount = tabulate(periods, [&](Size t) { return std::pow(patience, real(t)); });
  const Affines eaten = m.variables(periods, 0);
  m.require(sum(eaten) <= wealth);
  m.maximise(dot(discount, tabulate(periods, [&](Size t) { return m.log(eaten[t]); })));
  const Vector best = wealth * shares(discount);
  return optimum(dot(discount, tabulate(periods, [&](Size t) { return std::log(best[t]); })));
}

/// The utility c^γ. By Hölder's inequality, the optimum is W^γ·(Σ discount^(1/(1 − γ)))^(1 − γ).
Answer isoelastic_saving(Random& random, Modeller& m) {
  const Size periods = random.size(3, 25);
  const double wealth = draw_wealth(random), patience = random.uniform(0.85, 0.99),
               gamma = random.uniform(0.2, 0.7);
  const Vector discount = tabulate(periods, [&](Size t) { return std::pow(patience, real(t)); });
  const Affines spent = m.variables(periods, 0);
  m.require(sum(spent) <= wealth);
  m.maximise(dot(discount, tabulate(periods, [&](Size t) { return m.power(spent[t], gamma); })));
  const double weights =
      sum(tabulate(periods, [&](Size t) { return std::pow(discount[t], 1 / (1 - gamma)); }));
  return optimum(std::pow(wealth, gamma) * std::pow(weights, 1 - gamma));
}

/// Almgren and Chriss: selling fast moves the price, and selling slowly bears risk.
Answer liquidation(Random& random, Modeller& m) {
  const Size periods = random.size(3, 40);
  const double stock = random.magnitude(1e4, 1e7), impact = random.magnitude(1e-7, 1e-5);
  const double risk = impact * random.magnitude(1e-3, 1);
  const Affines held = joined(joined({stock}, m.variables(periods - 1, 0)), {0});
  const Affines sold = tabulate(periods, [&](Size t) { return held[t] - held[t + 1]; });
  m.minimise(0, joined(std::sqrt(impact) * sold, std::sqrt(risk) * held));
  // The cost to go is value·held².
  double value = risk + impact;
  for (Size t = 1; t < periods; ++t) value = risk + impact * value / (impact + value);
  return optimum(value * squared(stock));
}

/// Each venue costs impact·size^1.5, so an order is split in proportion to 1/impact².
Answer square_root_impact(Random& random, Modeller& m) {
  const Size venues = random.size(2, 12);
  const double order = random.magnitude(1e3, 1e7);
  const Vector impact = random.magnitudes(venues, 1e-4, 1e-3);
  const Affines size = m.variables(venues, 0);
  m.require(sum(size) == order);
  m.minimise(dot(impact, tabulate(venues, [&](Size i) { return m.power(size[i], 1.5); })));
  const double depth = sum(tabulate(venues, [&](Size i) { return 1 / squared(impact[i]); }));
  return optimum(std::pow(order, 1.5) / std::sqrt(depth));
}

/// A correlation matrix whose neighbours have the correlations cos(angle). Returns that of the two ends.
Affine end_correlation(Modeller& m, const Vector& angles) {
  const AffineMatrix correlation = m.symmetric_matrix(angles.size() + 1);
  m.require_semidefinite(correlation);
  for (Size i = 0; i <= angles.size(); ++i) m.require(correlation[i][i] == 1);
  for (Size i = 0; i < angles.size(); ++i) m.require(correlation[i][i + 1] == std::cos(angles[i]));
  return correlation.front().back();
}

/// The angles add up, at worst.
Answer least_correlation(Random& random, Modeller& m) {
  const Vector angles = random.uniforms(random.size(2, 6), 0.1, 0.5);
  m.minimise(end_correlation(m, angles));
  return optimum(std::cos(sum(angles)), 1e-5);
}

Answer inconsistent_correlations(Random& random, Modeller& m) {
  const Vector angles = random.uniforms(random.size(2, 6), 0.1, 0.4);
  m.require(end_correlation(m, angles) == std::cos(sum(angles)) - random.uniform(0.05, 0.25));
  return infeasible;
}

}  // namespace

Families finance() {
  return {{"finance/markowitz", markowitz},
          {"finance/risk_budget", risk_budget},
          {"finance/mean_variance_in_shares", mean_variance_in_shares},
          {"finance/unreachable_return", unreachable_return},
          {"finance/unreachable_sharpe_ratio", unreachable_sharpe_ratio},
          {"finance/arbitrage", arbitrage},
          {"finance/twin_funds", twin_funds},
          {"finance/bond_dedication", bond_dedication},
          {"finance/expected_shortfall", expected_shortfall},
          {"finance/kelly_bets", kelly_bets},
          {"finance/cake_eating", cake_eating},
          {"finance/isoelastic_saving", isoelastic_saving},
          {"finance/liquidation", liquidation},
          {"finance/square_root_impact", square_root_impact},
          {"finance/least_correlation", least_correlation},
          {"finance/inconsistent_correlations", inconsistent_correlations}};
}

}  // namespace families
