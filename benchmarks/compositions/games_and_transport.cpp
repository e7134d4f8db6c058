// Saddle points and linear programs, whose maps mostly rotate.
#include "contenders.hpp"
#include "data.hpp"

namespace minty::compositions {
namespace transport {

/// Between two clouds of points in the plane, at the cost of the squared distance.
void add_optimal_transport(Compositions& all) {
  constexpr Index count = 40;
  Random random;
  const MatrixXd places = random.uniform(2, 2 * count);
  VectorXd masses = random.uniform(2 * count).array() + 0.5;
  masses.tail(count) *= masses.head(count).sum() / masses.tail(count).sum();
  VectorXd costs(count * count);
  Entries entries;
  for (Index route = 0; route < count * count; ++route) {
    const Index from = route % count;
    const Index to = count + route / count;
    costs[route] = (places.col(from) - places.col(to)).squaredNorm();
    entries.insert(entries.end(), {{from, route, 1}, {to, route, 1}});
  }
  const SparseXd marginals = sparse(2 * count, count * count, entries);
  all.push_back(under_every_policy("optimal transport, pdhg", Group::development, [=] {
    return pdhg(tilted(prox::Nonnegative{}, costs), marginals, prox::Point{masses});
  }));
}

/// One-way streets in both directions of a grid, with traffic from one corner to all other nodes.
void add_flows(Compositions& all) {
  constexpr Index side = 15;
  Entries entries;
  Index arcs = 0;
  for (Index node = 0; node < side * side; ++node) {
    for (const Index other : {node % side > 0 ? node - 1 : -1, node - side}) {
      if (other < 0) continue;
      entries.insert(entries.end(),
                     {{node, arcs, 1}, {other, arcs, -1}, {node, arcs + 1, -1}, {other, arcs + 1, 1}});
      arcs += 2;
    }
  }
  const SparseXd incidence = sparse(side * side, arcs, entries);
  Random random;
  VectorXd demands = 10 * random.uniform(side * side);
  demands[0] -= demands.sum();
  const VectorXd minutes = 1 + 4 * random.uniform(arcs).array();
  all.push_back(under_every_policy("least-cost flow, pdhg", Group::held_out, [=] {
    return pdhg(tilted(prox::Box{0.0, 700.0}, minutes), incidence, prox::Point{demands});
  }));
  all.push_back(under_every_policy("congested flow, douglas_rachford", Group::held_out, [=] {
    return douglas_rachford(prox::AffineSet{incidence, demands},
                            plus_quadratic(tilted(prox::Nonnegative{}, minutes), 0.01, 0.0));
  }));
}

}  // namespace transport

void add_games_and_transport(Compositions& all) {
  const MatrixXd payoff = Random().normal(80, 100);
  all.push_back(under_every_policy("matrix game, pdhg", Group::development,
                                   [=] { return pdhg(prox::Simplex{}, payoff, prox::Maximum{}); }));
  transport::add_optimal_transport(all);
  transport::add_flows(all);
}

}  // namespace minty::compositions
