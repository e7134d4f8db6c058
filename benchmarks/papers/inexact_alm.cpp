// Zhang, Zhuang and Zhang's Theorem 4.2, on the projection of a point onto a polyhedron.
#include "instances.hpp"

namespace minty::papers {
namespace inexact_alm_trials {

constexpr Index count = 100;
constexpr double delta = 1;

/// min ½‖x − p‖² subject to Ax ≤ b, made to suit a chosen solution at which half the constraints are active.
struct Projection {
  MatrixXd a;
  VectorXd b;
  VectorXd p;
  double optimum;

  explicit Projection(Random& random) : a(random.normal(10, 20)) {
    const VectorXd x = random.normal(20);
    VectorXd multipliers = random.normal(10).cwiseAbs();
    b = a * x;
    b.tail(5) += multipliers.tail(5);
    multipliers.tail(5).setZero();
    p = x + a.transpose() * multipliers;
    optimum = objective(x);
  }

  double objective(const VectorXd& x) const { return (x - p).squaredNorm() / 2; }

  auto by_alm() const {
    const Inequalities constraints{
        a.rows(), [this](const VectorXd& x, VectorXd& out) { out = a * x - b; },
        [this](const VectorXd& /*x*/, const VectorXd& w, VectorXd& out) { out = a.transpose() * w; }};
    return inequality_alm(prox::SquaredDistance{p}, constraints, prox::Box{-infinity, infinity},
                          VectorXd::Zero(a.cols()), {.strong_convexity = 1});
  }
};

void theorem_4_2(Trial& trial) {
  Random random(trial);
  const Projection problem(random);
  const VectorXd start = random.normal(10).cwiseAbs();
  const double first = trial.number("c₀");
  const std::string title = "Zhang et al., Theorem 4.2: the averaged point";
  Figure& violations = trial.add({"halpern_alm", title, "largest constraint"});
  Figure& excesses = trial.add({"halpern_alm_objective", title, "|objective − optimum|"});

  for (const bool grows : {false, true}) {
    const std::string label = grows ? "growing penalty" : "fixed penalty";
    const auto splitting = with_steps(
        problem.by_alm(), [=](Index k) { return first * (grows ? static_cast<double>(k + 1) : 1); });
    Curve violation{label};
    Curve excess{label};
    AveragedPoint average;
    double radius = 0;  // Δ₀
    for (const auto& step :
         iterate(splitting, Halpern{}, start, {.inner = {Criterion::absolute, 1, delta}})) {
      radius = std::max(radius, step.query().norm());
      if (step.count() > count) break;
      average(step);
      violation.y.push_back((problem.a * average.point() - problem.b).maxCoeff());
      excess.y.push_back(problem.objective(average.point()) - problem.optimum);
    }
    const auto penalties = [&](double k) { return first * k * (grows ? (k + 1) / 2 : 1); };
    const Curve on_violation = bound_curve(
        "bound: " + label, count, [&](double k) { return radius * (3 + 2 * std::log(k)) / penalties(k); });
    const Curve on_excess = bound_curve("bound: " + label, count, [&](double k) {
      const double errors = 2 * (1 + delta) / (1 + 2 * delta);
      return (errors + radius * radius * (13 + 12 * std::log(k))) / (2 * penalties(k));
    });
    trial.claim_bounded("With a " + label + ", the constraints keep their bound", violation, on_violation);
    trial.claim_bounded("With a " + label + ", the objective keeps its bound", excess, on_excess);
    trial.check(violation, on_violation);
    trial.check(excess, on_excess);
    for (double& value : excess.y) value = std::abs(value);
    violations.curves.insert(violations.curves.end(), {violation, on_violation});
    excesses.curves.insert(excesses.curves.end(), {excess, on_excess});
  }
}

}  // namespace inexact_alm_trials

std::vector<Experiment> inexact_alm_experiments() {
  using namespace inexact_alm_trials;
  return {
      {"halpern_alm", "Zhang et al., §4, Theorem 4.2", theorem_4_2, 10, {{"c₀", "1", {"0.01", "0.1", "1"}}}}};
}

}  // namespace minty::papers
