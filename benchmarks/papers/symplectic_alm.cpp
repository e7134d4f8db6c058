// Yuan and Zhang's Figure 1: the lasso, split as x = y, by ALM.
#include "active_set.hpp"
#include "instances.hpp"

namespace minty::papers {
namespace symplectic_alm_trials {

constexpr Index n = 200;
constexpr Index count = 1000;

struct Lasso {
  MatrixXd a;
  VectorXd b;
  double mu;

  double objective(const VectorXd& x) const { return (a * x - b).squaredNorm() / 2 + mu * x.lpNorm<1>(); }
  VectorXd solution() const { return ActiveSetLasso(a.transpose() * a, mu).solve(a.transpose() * b); }

  /// The unknowns are (x, y). Minimising over x leaves a lasso in y, with the misfit in the metric W.
  auto by_alm(double rho) const {
    const MatrixXd inverse_w = MatrixXd::Identity(a.rows(), a.rows()) + a * a.transpose() / rho;
    const MatrixXd pull = inverse_w.llt().solve(a).transpose();
    const auto subproblem =
        make_subproblem([this, rho, pull, inner = ActiveSetLasso(pull * a, mu)](
                            const VectorXd& target, double /*rho*/, VectorXd& out) mutable {
          out.tail(n) = inner.solve(pull * (b - a * target));
          const VectorXd centre = out.tail(n) + target;
          out.head(n) = centre - pull * (a * centre - b) / rho;
        });
    const auto difference = make_linear_map(
        n, 2 * n, [](const VectorXd& u, VectorXd& out) { out = u.head(n) - u.tail(n); },
        [](const VectorXd& v, VectorXd& out) { out << v, -v; });
    return alm(subproblem, difference, 0.0, rho);
  }
};

/// The paper's weights, times ρ where they set the penalty c/(b + 1).
SymplecticWeights weights(Index index, double rho) {
  const auto k = static_cast<double>(index);
  return {.a = rho * (k + 1) / 4, .b = k / 2, .c = rho * (k + 2) / 2};
}

/// Corollary 1 bounds the least violation so far.
void check_corollary_1(Trial& trial, Curve least, double squared_distance, double rho) {
  for (std::size_t k = 1; k < least.y.size(); ++k) least.y[k] = std::min(least.y[k], least.y[k - 1]);
  double squares = 0;
  trial.check(least, bound_curve("", least.y.size(), [&](double k) {
                squares += std::pow(weights(static_cast<Index>(k) - 1, rho).a, 2);
                return squared_distance / squares;
              }));
}

void figure_1(Trial& trial) {
  Random random(trial);
  const Lasso lasso{random.matrix(100, n), random.normal(100), trial.number("μ")};
  const VectorXd start = random.normal(n);
  const VectorXd solution = lasso.solution();
  const double optimum = lasso.objective(solution);
  const std::string title = "Yuan and Zhang, Figure 1: the lasso by ALM";
  Figure& violations = trial.add({"symplectic_1", title, "‖x − y‖²", Axes::semi_log});
  Figure& excesses = trial.add({"symplectic_1_objective", title, "|F(x) − F*|", Axes::semi_log});
  const auto add = [&](const std::string& label, const auto& policy, double rho,
                       Index every) -> const Curve& {
    Curve& violation = violations.curves.emplace_back(Curve{label});
    Curve& excess = excesses.curves.emplace_back(Curve{label});
    for (const auto& step : iterate(lasso.by_alm(rho), Restarted{policy, Every{every}}, start)) {
      violation.y.push_back((step.x().head(n) - step.x().tail(n)).squaredNorm());
      if (trial.drawn) excess.y.push_back(std::abs(lasso.objective(step.x().head(n)) - optimum));
      if (step.count() == count || violation.has_converged()) break;
    }
    return violation;
  };
  // The paper sets the penalty to 10, but its weights amount to 1.
  const bool as_printed = trial.has("penalty", "as printed");
  const double rho = as_printed ? 1 : trial.number("penalty");
  const ConvexSymplectic policy{[rho](Index k) { return weights(k, rho); }};
  const Curve& plain = add("ALM", ProximalPoint{}, as_printed ? 10 : rho, count);
  const Curve& symplectic = add("symplectic", policy, rho, count);
  const Curve& restarted = add("symplectic, restarted every 50", policy, rho, 50);
  for (Figure& figure : trial.figures)
    figure.title += as_printed ? ", as printed" : ", with the penalty " + trial.setting.at("penalty");

  const VectorXd multipliers = lasso.a.transpose() * (lasso.b - lasso.a * solution);
  check_corollary_1(trial, symplectic, (multipliers - start).squaredNorm(), rho);
  trial.claim_faster("Symplectic ALM is faster than ALM", symplectic, plain);
  trial.claim_faster("Restarts every 50 speed it up", restarted, symplectic);
  trial.claim_linear("They give a linear rate", restarted);
}

}  // namespace symplectic_alm_trials

std::vector<Experiment> symplectic_alm_experiments() {
  using namespace symplectic_alm_trials;
  return {{"symplectic_1",
           "Yuan and Zhang, §5.1, Figure 1",
           figure_1,
           10,
           {{"penalty", "as printed", {"as printed", "0.1", "1", "10"}, "1"},
            {"μ", "1", {"0.1", "1", "10"}},
            entries}}};
}

}  // namespace minty::papers
