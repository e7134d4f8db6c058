// Operations research and economics: stock, queues, production and games.
#include "covering.hpp"

namespace families {
namespace {

/// What can be done in one state of a Markov decision process.
struct Action {
  Size state;
  double cost;
  Vector next;  // The chance of each state.
};

struct DecisionProcess {
  Size states;
  double discount;
  std::vector<Action> actions = {};

  /// The least discounted cost, summed over all starts, by value iteration.
  double total_value() const {
    Vector value(states);
    for (double error = 1; error > 1e-8; error *= discount) {
      Vector best(states, infinity);
      for (const auto& [state, cost, next] : actions)
        best[state] = std::min(best[state], cost + discount * dot(next, value));
      value = best;
    }
    return sum(value);
  }

  /// The largest values that meet Bellman's inequalities.
  Answer state_by_values(Modeller& m) const {
    const Affines value = m.variables(states);
    for (const auto& [state, cost, next] : actions)
      m.require(value[state] <= cost + discount * dot(next, value));
    m.maximise(sum(value));
    return optimum(total_value());
  }

  /// The dual: how often each action is taken.
  Answer state_by_frequencies(Modeller& m) const {
    Affines balance(states);
    Affine total;
    for (const auto& [state, cost, next] : actions) {
      const Affine frequency = m.variable(0);
      balance[state] += frequency;
      for (Size s = 0; s < states; ++s) balance[s] += -discount * next[s] * frequency;
      total += cost * frequency;
    }
    for (const Affine& visits : balance) m.require(visits == 1);
    m.minimise(total);
    return optimum(total_value());
  }
};

/// Stock is ordered up to a level, and then meets a Poisson demand. What it cannot meet is lost.
DecisionProcess draw_inventory(Random& random) {
  DecisionProcess process{random.size(10, 40), random.uniform(0.8, 0.97)};
  const Vector demand = poisson(random.magnitude(0.3, 5), 100);
  const double setup = random.uniform(2, 20), holding = random.uniform(0.1, 1),
               shortage = random.uniform(5, 20);
  const Size batch = random.size(3, 8);
  for (Size stock = 0; stock < process.states; ++stock) {
    for (const Size level : {stock, stock + batch, stock + 2 * batch}) {
      if (level >= process.states) continue;
      Action action{stock, (level > stock ? setup : 0) + holding * real(level), Vector(process.states)};
      for (Size wanted = 0; wanted < demand.size(); ++wanted) {
        const Size sold = std::min(wanted, level);
        action.next[level - sold] += demand[wanted];
        action.cost += shortage * demand[wanted] * real(wanted - sold);
      }
      process.actions.push_back(action);
    }
  }
  return process;
}

/// Poisson arrivals join a queue, and a dearer server takes three at a time instead of one.
DecisionProcess draw_queue(Random& random) {
  DecisionProcess process{random.size(10, 40), random.uniform(0.8, 0.97)};
  const Vector arrivals = poisson(random.magnitude(0.1, 2), 60);
  const double wage = random.uniform(1, 10);
  for (Size waiting = 0; waiting < process.states; ++waiting) {
    for (const Size served : {Size{1}, Size{3}}) {
      Action action{waiting, real(waiting) + wage * real(served), Vector(process.states)};
      for (Size k = 0; k < arrivals.size(); ++k)
        action.next[std::min(waiting - std::min(served, waiting) + k, process.states - 1)] += arrivals[k];
      process.actions.push_back(action);
    }
  }
  return process;
}

/// A machine wears by a Gaussian step, until it is replaced.
DecisionProcess draw_machine(Random& random) {
  DecisionProcess process{random.size(8, 30), random.uniform(0.8, 0.97)};
  const double spread = random.uniform(0.8, 2), price = random.magnitude(1e3, 1e6);
  const auto worn_from = [&](Size wear) {
    return shares(tabulate(process.states, [&](Size s) { return bell(real(s) - real(wear + 1), spread); }));
  };
  for (Size wear = 0; wear < process.states; ++wear) {
    process.actions.push_back({wear, price * squared(real(wear) / 20), worn_from(wear)});
    process.actions.push_back({wear, price, worn_from(0)});
  }
  return process;
}

Answer inventory(Random& random, Modeller& m) { return draw_inventory(random).state_by_values(m); }
Answer queue_service(Random& random, Modeller& m) { return draw_queue(random).state_by_frequencies(m); }
Answer replacement(Random& random, Modeller& m) { return draw_machine(random).state_by_values(m); }

/// The chances of large demands, which are the costs here, decay. The best order is a whole number.
Answer newsvendor(Random& random, Modeller& m) {
  const Size n = random.size(20, 70);
  const Vector demand = poisson(random.uniform(2, 10), n);
  const double price = random.uniform(2, 10);
  const Affine order = m.variable(0);
  const Affines sold = tabulate(n, [&](Size k) { return m.variable(0, real(k)); });
  for (const Affine& sale : sold) m.require(sale <= order);
  m.maximise(price * dot(demand, sold) - order);
  const Matrix sales =
      tabulate(n, n, [](Size ordered, Size wanted) { return real(std::min(ordered, wanted)); });
  return optimum(largest(tabulate(n, [&](Size q) { return price * dot(demand, sales[q]) - real(q); })), 1e-5);
}

/// A mine is worked for so long that the discount falls to nothing.
Answer discounted_mine(Random& random, Modeller& m) {
  const Size periods = random.size(20, 80);
  const double discount = random.magnitude(0.1, 0.9), tonnes = random.magnitude(1e3, 1e7);
  const Vector worth =
      tabulate(periods, [&](Size t) { return random.uniform(20, 90) * std::pow(discount, real(t)); });
  const Vector capacity = random.uniforms(periods, tonnes, 2 * tonnes);
  const double reserve = sum(capacity) * random.uniform(0.05, 0.9);
  const Affines mined = m.variables_within(Vector(periods), capacity);
  m.require(sum(mined) <= reserve);
  m.maximise(dot(worth, mined));
  return optimum(greedy_worth(worth, capacity, reserve));
}

/// Each nutrient has its own unit, from grams of a vitamin to calories.
Answer diet(Random& random, Modeller& m) {
  const Size nutrients = random.size(3, 12), foods = random.size(4, 30);
  const Vector unit = random.magnitudes(nutrients, 1e-3, 1e3);
  return state_covering(
      random, m, tabulate(nutrients, [&](Size i) { return unit[i] * random.magnitudes(foods, 0.01, 1); }), 2,
      1);
}

/// The output of each sector must cover the inputs of the others, and the final demand. The inputs to a unit
/// of output add up to `intensity`. Returns the least output, if there is one.
Vector state_leontief(Random& random, Modeller& m, double intensity) {
  const Size n = random.size(3, 25);
  const Matrix inputs = tabulate(n, [&](Size) { return intensity * shares(random.magnitudes(n, 1e-4, 1)); });
  const Matrix net = identity(n) - transposed(inputs);
  const Vector demand = random.magnitudes(n, 1e6, 1e10);
  const Affines output = m.variables(n, 0);
  for (Size i = 0; i < n; ++i) m.require(dot(net[i], output) >= demand[i]);
  m.minimise(sum(output));
  return solve(net, demand);
}

Answer productive_economy(Random& random, Modeller& m) {
  return optimum(sum(state_leontief(random, m, random.uniform(0.3, 0.95))));
}

Answer unproductive_economy(Random& random, Modeller& m) {
  state_leontief(random, m, random.uniform(1.02, 1.5));
  return infeasible;
}

/// All plants that are not at a limit run at one marginal cost.
Answer economic_dispatch(Random& random, Modeller& m) {
  const Size n = random.size(3, 30);
  const Vector slope = random.uniforms(n, 10, 60), bend = random.uniforms(n, 0.02, 0.2);
  const Vector most = random.uniforms(n, 100, 1000), idle = 0.2 * most;
  const double load = sum(most) * random.uniform(0.3, 0.95);
  const Affines output = m.variables_within(idle, most);
  m.require(sum(output) == load);
  m.minimise(dot(slope, output), times(bend, output));
  const auto supply = [&](double price) {
    return tabulate(
        n, [&](Size i) { return std::clamp((price - slope[i]) / (2 * squared(bend[i])), idle[i], most[i]); });
  };
  const Vector best = supply(root([&](double price) { return sum(supply(price)) - load; }, 0, 1e3));
  return optimum(dot(slope, best) + squared(length(times(bend, best))));
}

/// Each item costs setup·demand/lot + holding·lot/2.
Answer order_quantities(Random& random, Modeller& m) {
  const Size n = random.size(1, 10);
  const Vector setups = 100 * random.magnitudes(n, 1e2, 1e8), holding = random.magnitudes(n, 0.01, 10);
  const Affines lot = m.variables(n, 0);
  m.minimise(dot(setups, tabulate(n, [&](Size i) { return m.inv_pos(lot[i]); })) + dot(holding, lot) / 2);
  return optimum(sum(tabulate(n, [&](Size i) { return std::sqrt(2 * setups[i] * holding[i]); })));
}

/// Cobb and Douglas: each input gets the share of the budget that is its exponent.
Answer cobb_douglas(Random& random, Modeller& m) {
  const double budget = random.magnitude(1e3, 1e9), alpha = random.uniform(0.1, 0.9);
  const Vector price = random.magnitudes(2, 1, 1e4);
  const Affines input = m.variables(2, 0);
  m.require(dot(price, input) <= budget);
  m.maximise(m.weighted_mean(input[0], input[1], alpha));
  return optimum(budget * std::pow(alpha / price[0], alpha) * std::pow((1 - alpha) / price[1], 1 - alpha));
}

/// With constant returns to scale, any profit can be multiplied.
Answer constant_returns(Random& random, Modeller& m) {
  const Vector price = random.magnitudes(2, 1, 1e4);
  const double unit_cost = 2 * std::sqrt(price[0] * price[1]);
  const Affines input = m.variables(2, 1);
  m.maximise(unit_cost * random.uniform(1.05, 2) * m.geo_mean(input[0], input[1]) - dot(price, input));
  return unbounded;
}

/// Nash's bargain over a sum of money, by a tree of geometric means: all gain alike.
Answer bargaining(Random& random, Modeller& m) {
  const Size n = Size{1} << random.size(1, 4);
  const double surplus = random.magnitude(1e2, 1e8);
  const Vector fallback = random.uniforms(n, 0, surplus);
  const Affines share = m.variables(n);
  m.require(sum(share) <= sum(fallback) + surplus);
  Affines means = share - fallback;
  while (means.size() > 1)
    means = tabulate(means.size() / 2, [&](Size i) { return m.geo_mean(means[2 * i], means[2 * i + 1]); });
  m.maximise(means.front());
  return optimum(surplus / real(n));
}

/// A symmetric game is worth only its fixed prize.
Answer symmetric_game(Random& random, Modeller& m) {
  const Size n = random.size(3, 30);
  const Matrix wins = random.integer_matrix(n, n, 0, 9);
  const double prize = random.integer(1, 20);
  const Affines strategy = m.variables(n, 0);
  m.require(sum(strategy) == 1);
  m.minimise(prize + m.maximum((wins - transposed(wins)) * strategy));
  return optimum(prize);
}

/// A chain of tasks that starts near the minute 1e4, and must end one minute sooner than it can.
Answer missed_deadline(Random& random, Modeller& m) {
  const Size n = random.size(3, 40);
  const double release = random.integer(5e3, 5e4);
  const Vector duration = random.integers(n, 5, 500);
  const Affines start = m.variables(n + 1, release);
  for (Size i = 0; i < n; ++i) {
    m.require(start[i + 1] >= start[i] + duration[i]);
    m.require(start[random.size(i + 1, n)] >= start[i] + duration[i] / 2);
  }
  m.require(start.back() <= release + sum(duration) - 1);
  m.minimise(dot(random.integers(n + 1, 1, 9), start));
  return infeasible;
}

}  // namespace

Families operations() {
  return {{"operations/inventory", inventory},
          {"operations/queue_service", queue_service},
          {"operations/replacement", replacement},
          {"operations/newsvendor", newsvendor},
          {"operations/discounted_mine", discounted_mine},
          {"operations/diet", diet},
          {"operations/productive_economy", productive_economy},
          {"operations/unproductive_economy", unproductive_economy},
          {"operations/economic_dispatch", economic_dispatch},
          {"operations/order_quantities", order_quantities},
          {"operations/cobb_douglas", cobb_douglas},
          {"operations/constant_returns", constant_returns},
          {"operations/bargaining", bargaining},
          {"operations/symmetric_game", symmetric_game},
          {"operations/missed_deadline", missed_deadline}};
}

}  // namespace families
