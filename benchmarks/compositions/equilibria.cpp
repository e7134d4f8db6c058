// The problems of FRB. Here the evaluations that are reported are calls of B.
#include "composition.hpp"
#include "data.hpp"

namespace minty::compositions {
namespace equilibria {

template <class B>
struct Counted : B {
  Index* calls;

  void apply(const VectorXd& x, VectorXd& out) const {
    ++*calls;
    B::apply(x, out);
  }
};

template <class B>
Composition by_every_method(const std::string& name, const auto& a, const B& b, Index size) {
  Composition composition{name, Group::equilibria, {}};
  const auto add = [&](const std::string& label, const auto& make, const auto&... policy) {
    composition.contenders.push_back({label, [=] {
                                        Index calls = 0;
                                        Summary summary = solve(
                                            make(a, Counted<B>{b, &calls}), policy..., VectorXd::Zero(size),
                                            {.tolerance = 1e-6, .max_iterations = 1'000'000});
                                        summary.iterations = calls;
                                        return summary;
                                      }});
  };
  const auto looking_ahead = [](const auto&... parts) { return extragradient(parts...); };
  add("default", looking_ahead);
  add("frb", [](const auto&... parts) { return frb(parts...); });
  add("Halpern", looking_ahead, Restarted{Halpern{}});
  add("Symplectic", looking_ahead, Restarted{Symplectic{}});
  return composition;
}

auto nonlinear(std::function<void(const VectorXd&, VectorXd&)> field) {
  return make_forward(std::move(field));
}

void add_games(Compositions& all) {
  Random random;
  for (const Index size : {30, 100}) {
    const MatrixXd payoff = random.normal(size, size);
    const auto simplices = separable_sum(Part{prox::Simplex{}, size}, Part{prox::Simplex{}, size});
    const BilinearSaddle field{payoff};
    all.push_back(by_every_method("matrix game of " + std::to_string(size), simplices, field, 2 * size));
    const auto with_costs = nonlinear([=](const VectorXd& x, VectorXd& out) {
      field.apply(x, out);
      out.array() += 0.1 * x.array().cube();
    });
    all.push_back(by_every_method("game of " + std::to_string(size) + " with quartic costs", simplices,
                                  with_costs, 2 * size));
  }
}

/// Firms with cubic costs sell at a price that falls with their total.
void add_market(Compositions& all) {
  constexpr Index firms = 40;
  Random random;
  const VectorXd costs = 10 + 20 * random.uniform(firms).array();
  const VectorXd crowding = random.uniform(firms);
  const auto losses = nonlinear([=](const VectorXd& x, VectorXd& out) {
    out = costs.array() + crowding.array() * x.array() * x.array().abs() + x.array() + x.sum() - 100;
  });
  const MatrixXd emissions = random.uniform(3, firms);
  MatrixXd rows(firms + 3, firms);
  rows << -MatrixXd::Identity(firms, firms), emissions;
  VectorXd caps = VectorXd::Zero(firms + 3);
  caps.tail(3).setConstant(25);
  all.push_back(by_every_method("Cournot market with shared caps", prox::Polyhedron{rows, -infinity, caps},
                                losses, firms));
}

void add_complementarity(Compositions& all) {
  constexpr Index size = 100;
  Random random;
  const MatrixXd root = random.normal(size, size);
  const MatrixXd turn = random.normal(size, size);
  const VectorXd offset = -50 * random.uniform(size);
  for (const double damping : {1.0, 0.001}) {
    const Affine field{MatrixXd(damping * root.transpose() * root + turn - turn.transpose()), offset};
    all.push_back(by_every_method(damping == 1 ? "Harker and Pang" : "Harker and Pang, nearly skew",
                                  prox::Nonnegative{}, field, size));
  }
}

}  // namespace equilibria

void add_equilibria(Compositions& all) {
  equilibria::add_games(all);
  equilibria::add_market(all);
  equilibria::add_complementarity(all);
}

}  // namespace minty::compositions
