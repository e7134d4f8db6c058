// Flows, transport, traffic and radio.
#include "fields.hpp"

namespace families {
namespace {

struct Arc {
  Size from, to;
};

/// A ring through all nodes, whose arcs come first, and some chords.
struct Graph {
  Size nodes;
  std::vector<Arc> arcs;

  explicit Graph(Random& random) : nodes(random.size(4, 25)) {
    for (Size i = 0; i < nodes; ++i) arcs.push_back({i, (i + 1) % nodes});
    for (Size chord = random.size(1, 2 * nodes); chord > 0; --chord) {
      const Size from = random.index(nodes);
      arcs.push_back({from, (from + random.size(1, nodes - 1)) % nodes});
    }
  }

  /// The flow carries `amount` from the first node to the last.
  void require_carrying(Modeller& m, const Affines& flow, const Affine& amount) const {
    Affines surplus(nodes);
    surplus.front() = amount;
    surplus.back() = -amount;
    for (Size k = 0; k < arcs.size(); ++k) {
      surplus[arcs[k].from] += -flow[k];
      surplus[arcs[k].to] += flow[k];
    }
    for (const Affine& node : surplus) m.require(node == 0);
  }
};

/// By the algorithm of Bellman and Ford.
Answer shortest_path(Random& random, Modeller& m) {
  const Graph graph(random);
  const Vector metres = random.magnitudes(graph.arcs.size(), 10, 1e6);
  const Affines flow = m.variables(metres.size(), 0);
  graph.require_carrying(m, flow, 1);
  m.minimise(dot(metres, flow));
  Vector distance = joined({0}, Vector(graph.nodes - 1, infinity));
  for (Size round = 0; round < graph.nodes; ++round) {
    for (Size k = 0; k < metres.size(); ++k) {
      const auto [from, to] = graph.arcs[k];
      distance[to] = std::min(distance[to], distance[from] + metres[k]);
    }
  }
  return optimum(distance.back());
}

Answer negative_cycle(Random& random, Modeller& m) {
  const Graph graph(random);
  Vector toll = random.integers(graph.arcs.size(), 1, 1000);
  toll[0] = -random.integer(1, 20);
  for (Size k = 1; k < graph.nodes; ++k) toll[0] -= toll[k];
  const Affines flow = m.variables(toll.size(), 0);
  graph.require_carrying(m, flow, 1);
  m.minimise(dot(toll, flow));
  return unbounded;
}

/// Returns a flow in bits a second, and the most that it can carry. The arcs from the first half of the nodes
/// to the second are the least cut, since each of the others is as wide as these together.
std::pair<Affines, double> flow_through_a_cut(Random& random, Modeller& m, const Graph& graph) {
  const double rate = random.magnitude(1e3, 1e9);
  const Size n = graph.arcs.size(), half = graph.nodes / 2;
  const Vector thin = tabulate(n, [&](Size k) {
    return graph.arcs[k].from < half && graph.arcs[k].to >= half ? rate * random.uniform(0.1, 1) : 0;
  });
  const double cut = sum(thin);
  const Vector capacity =
      tabulate(n, [&](Size k) { return thin[k] > 0 ? thin[k] : cut * random.uniform(1, 3); });
  return {m.variables_within(Vector(n), capacity), cut};
}

Answer maximum_flow(Random& random, Modeller& m) {
  const Graph graph(random);
  const auto [flow, cut] = flow_through_a_cut(random, m, graph);
  const Affine amount = m.variable();
  graph.require_carrying(m, flow, amount);
  m.maximise(amount);
  return optimum(cut);
}

Answer excess_demand(Random& random, Modeller& m) {
  const Graph graph(random);
  const auto [flow, cut] = flow_through_a_cut(random, m, graph);
  graph.require_carrying(m, flow, cut * (1 + random.magnitude(0.01, 1)));
  m.minimise(dot(random.uniforms(flow.size(), 1, 10), flow));
  return infeasible;
}

/// Thomson's principle: the currents dissipate the least power. Kirchhoff's equations give the voltage.
Answer resistor_network(Random& random, Modeller& m) {
  const Graph graph(random);
  const Vector ohms = random.magnitudes(graph.arcs.size(), 10, 1e6);
  const double amperes = random.magnitude(1e-2, 1);
  const Affines current = m.variables(ohms.size());
  graph.require_carrying(m, current, amperes);
  m.minimise(0, tabulate(ohms.size(), [&](Size k) { return std::sqrt(ohms[k]) * current[k]; }));
  Matrix conductance(graph.nodes, Vector(graph.nodes));
  for (Size k = 0; k < ohms.size(); ++k) {
    const auto [from, to] = graph.arcs[k];
    conductance[from][from] += 1 / ohms[k];
    conductance[to][to] += 1 / ohms[k];
    conductance[from][to] = conductance[to][from] -= 1 / ohms[k];
  }
  conductance.back() = identity(graph.nodes).back();  // The last node is grounded.
  return optimum(squared(amperes) * solve(conductance, identity(graph.nodes).front()).front(), 1e-5);
}

void require_margins(Modeller& m, const AffineMatrix& plan, const Vector& sent, const Vector& received) {
  for (Size i = 0; i < sent.size(); ++i) m.require(sum(plan[i]) == sent[i]);
  const AffineMatrix columns = transposed(plan);
  for (Size j = 0; j < received.size(); ++j) m.require(sum(columns[j]) == received[j]);
}

/// Between two Gaussians on a line, whose tails are tiny. The best plan keeps the order of the mass.
Answer gaussian_transport(Random& random, Modeller& m) {
  const Size n = random.size(5, 9);
  const auto gaussian = [&](double mean) {
    const double width = random.magnitude(0.04, 0.2);
    return shares(tabulate(n, [&](Size i) { return bell(real(i) / real(n - 1) - mean, width); }));
  };
  Vector sent = gaussian(random.uniform(0.2, 0.4)), received = gaussian(random.uniform(0.6, 0.8));
  const Matrix cost =
      tabulate(n, n, [&](Size i, Size j) { return squared((real(i) - real(j)) / real(n - 1)); });
  const AffineMatrix plan = m.matrix(n, n, 0);
  require_margins(m, plan, sent, received);
  m.minimise(trace(product(cost, plan)));
  double total = 0;
  for (Size i = 0, j = 0; i < n && j < n; ++(sent[i] == 0 ? i : j)) {
    const double moved = std::min(sent[i], received[j]);
    total += moved * cost[i][j];
    sent[i] -= moved;
    received[j] -= moved;
  }
  return optimum(total, 1e-5);
}

/// Wilson's gravity model, min Σ T·(log T + cost). Trips are counted one by one, and the best have the form
/// origin_i·destination_j·exp(−cost_ij), so their margins are drawn from that.
Answer trip_distribution(Random& random, Modeller& m) {
  const Size n = random.size(2, 6);
  const double scale = random.magnitude(1e2, 1e7);
  const Matrix cost = random.uniform_matrix(n, n, 0, 4);
  const Vector origin = random.uniforms(n, 0.3, 3), destination = random.uniforms(n, 0.3, 3);
  const Matrix best = tabulate(
      n, n, [&](Size i, Size j) { return scale * origin[i] * destination[j] * std::exp(-cost[i][j]); });
  const AffineMatrix trips = m.matrix(n, n, 0);
  require_margins(m, trips, best * Vector(n, 1), transposed(best) * Vector(n, 1));
  Affine objective;
  double value = 0;
  for (Size i = 0; i < n; ++i) {
    for (Size j = 0; j < n; ++j) {
      objective += cost[i][j] * trips[i][j] - m.entropy(trips[i][j]);
      value += best[i][j] * (cost[i][j] + std::log(best[i][j]));
    }
  }
  m.minimise(objective);
  return optimum(value);
}

/// Wardrop's equilibrium on parallel roads whose time is free·(1 + 0.15·(flow/capacity)⁴).
Answer congested_roads(Random& random, Modeller& m) {
  const Size n = random.size(2, 12);
  const Vector minutes = random.uniforms(n, 10, 40), capacity = random.uniforms(n, 500, 6000);
  const double cars = sum(capacity) * random.uniform(0.3, 2);
  const Affines flow = m.variables(n, 0);
  m.require(sum(flow) == cars);
  m.minimise(dot(minutes, tabulate(n, [&](Size i) {
                   return flow[i] + 0.03 * capacity[i] * m.power(flow[i] / capacity[i], 5);
                 })));
  const auto load_at = [&](double time) {
    return tabulate(n, [&](Size i) { return std::pow(std::max(time / minutes[i] - 1, 0.0) / 0.15, 0.25); });
  };
  const Vector load = load_at(root([&](double time) { return dot(capacity, load_at(time)) - cars; }, 0, 1e4));
  return optimum(dot(
      minutes, tabulate(n, [&](Size i) { return capacity[i] * (load[i] + 0.03 * std::pow(load[i], 5)); })));
}

/// Kleinrock: spare capacity goes to the links in proportion to the square roots of their traffic.
Answer capacity_assignment(Random& random, Modeller& m) {
  const Size n = random.size(2, 15);
  const double busiest = random.magnitude(1e2, 1e8);
  const Vector traffic = random.uniforms(n, busiest / 10, busiest);
  const double spare = sum(traffic) * random.uniform(0.1, 1);
  const Affines capacity = m.variables(n);
  m.require(sum(capacity) <= sum(traffic) + spare);
  m.minimise(dot(traffic, tabulate(n, [&](Size i) { return m.inv_pos(capacity[i] - traffic[i]); })));
  return optimum(squared(sum(tabulate(n, [&](Size i) { return std::sqrt(traffic[i]); }))) / spare);
}

/// One flow crosses all links of a line, and each link has a flow of its own.
Answer proportional_fairness(Random& random, Modeller& m) {
  const Size links = random.size(2, 15);
  const double capacity = random.magnitude(1e3, 1e10), n = real(links);
  const Affines rate = m.variables(links + 1, 0);
  for (Size i = 0; i < links; ++i) m.require(rate[i] + rate.back() <= capacity);
  m.maximise(sum(tabulate(links + 1, [&](Size i) { return m.log(rate[i]); })));
  return optimum(std::log(capacity / (n + 1)) + n * std::log(capacity * n / (n + 1)));
}

/// Watts and hertz. The gain is the ratio of signal to noise for one watt.
Answer water_filling(Random& random, Modeller& m) {
  const Size n = random.size(2, 16);
  const double strongest = random.magnitude(1e2, 1e11), bandwidth = random.magnitude(1e4, 2e7);
  const double watts = random.uniform(0.1, 20);
  const Vector gain = random.magnitudes(n, strongest / 1e3, strongest);
  const Affines power = m.variables(n, 0);
  m.require(sum(power) <= watts);
  m.maximise(bandwidth * sum(tabulate(n, [&](Size i) { return m.log(1 + gain[i] * power[i]); })));
  const auto filled_to = [&](double level) {
    return tabulate(n, [&](Size i) { return std::max(level - 1 / gain[i], 0.0); });
  };
  const Vector best = filled_to(root([&](double level) { return sum(filled_to(level)) - watts; }, 0, 100));
  return optimum(bandwidth * sum(tabulate(n, [&](Size i) { return std::log1p(gain[i] * best[i]); })));
}

/// Each link's signal must outweigh its noise and interference. Gains are relative to the noise, and those of
/// the interference add up to `load` times the link's own. Returns the least powers, if there are any.
Vector state_power_control(Random& random, Modeller& m, double load) {
  const Size n = random.size(2, 15);
  const double strongest = random.magnitude(1e2, 1e11);
  const Matrix margin = tabulate(n, [&](Size i) {
    Vector interference = random.magnitudes(n, 1e-6, 1);
    interference[i] = 0;
    return random.magnitude(strongest / 100, strongest) * (identity(n)[i] - load * shares(interference));
  });
  const Affines power = m.variables(n, 0);
  for (const Vector& link : margin) m.require(dot(link, power) >= 1);
  m.minimise(strongest * sum(power));
  return strongest * solve(margin, Vector(n, 1));
}

Answer power_control(Random& random, Modeller& m) {
  return optimum(sum(state_power_control(random, m, random.uniform(0.1, 0.9))));
}

Answer crowded_spectrum(Random& random, Modeller& m) {
  state_power_control(random, m, random.uniform(1.05, 2));
  return infeasible;
}

/// The relaxation of Goemans and Williamson, on an odd ring.
Answer ring_cut(Random& random, Modeller& m) {
  const Size n = 2 * random.size(1, 5) + 1;
  const double weight = random.magnitude(1, 1e6);
  const AffineMatrix x = m.symmetric_matrix(n);
  m.require_semidefinite(x);
  for (Size i = 0; i < n; ++i) m.require(x[i][i] == 1);
  m.maximise(weight * sum(tabulate(n, [&](Size i) { return (1 - x[i][(i + 1) % n]) / 2; })));
  return optimum(weight * real(n) * (1 + std::cos(std::numbers::pi / real(n))) / 2);
}

}  // namespace

Families networks() {
  return {{"networks/shortest_path", shortest_path},
          {"networks/negative_cycle", negative_cycle},
          {"networks/maximum_flow", maximum_flow},
          {"networks/excess_demand", excess_demand},
          {"networks/resistor_network", resistor_network},
          {"networks/gaussian_transport", gaussian_transport},
          {"networks/trip_distribution", trip_distribution},
          {"networks/congested_roads", congested_roads},
          {"networks/capacity_assignment", capacity_assignment},
          {"networks/proportional_fairness", proportional_fairness},
          {"networks/water_filling", water_filling},
          {"networks/power_control", power_control},
          {"networks/crowded_spectrum", crowded_spectrum},
          {"networks/ring_cut", ring_cut}};
}

}  // namespace families
