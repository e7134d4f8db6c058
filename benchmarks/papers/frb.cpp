// Malitsky and Tam's Remark 2.8, and their variants on a game.
#include <random>

#include "comparison.hpp"

namespace minty::papers {
namespace {

/// `measure(step)` at each of the first evaluations of a method that no policy accelerates.
Curve trace(const std::string& label, const auto& method, const VectorXd& start, Index count,
            const auto& measure) {
  Curve curve{label, {}};
  for (const auto& step : iterate(method, ProximalPoint{}, start)) {
    curve.y.push_back(measure(step));
    if (step.count() == count) break;
  }
  return curve;
}

}  // namespace

Experiment frb_rotation() {
  constexpr Index count = 100;
  Experiment e{"Malitsky and Tam, Remark 2.8",
               "The unit rotation, with A = 0. FRB has the step 0.49, Tseng's method its best step 1/√2, and "
               "forward-backward 0.49."};
  const Affine turn{MatrixXd{{0, 1}, {-1, 0}}};
  const prox::Box all{-infinity, infinity};
  const VectorXd start = VectorXd::Unit(2, 0);
  const auto distance = [](const auto& step) { return step.state().norm(); };
  Figure figure{"frb_rotation",
                "Malitsky and Tam, Remark 2.8: the rotation",
                "distance to the solution",
                {trace("FRB", frb(all, turn, 0.49), start, count, distance),
                 trace("Tseng", tseng(all, turn, std::sqrt(0.5)), start, count, distance),
                 trace("forward-backward", forward_method(turn, 0.49), start, count, distance)}};
  const auto compare_with = [&](const std::string& label, double rate, double constant) {
    const Curve curve = figure[label];
    Curve limit{"bound: " + label, {}, {}, true};
    for (Index n = 1; n <= count; ++n) limit.y.push_back(constant * std::pow(rate, n));
    e.check(curve, limit);
    figure.curves.push_back(limit);
    const double measured = curve.y[count - 1] / curve.y[count - 2];
    e.claims.push_back(
        {label + " contracts by " + brief(rate), "by " + brief(measured), std::abs(measured - rate) < 1e-6});
  };
  // FRB's iterates are a sum of two geometric sequences, and the sizes of their coefficients add up to
  // 1/root.
  const double root = std::sqrt(1 - 4 * 0.49 * 0.49);
  compare_with("FRB", std::sqrt((1 + root) / 2), 1 / root);
  compare_with("Tseng", std::sqrt(0.75), 1);
  e.claim_diverges("Forward-backward diverges", figure["forward-backward"]);
  e.figures = {figure};
  return e;
}

Experiment frb_game() {
  constexpr Index n = 40;
  constexpr Index count = 5000;
  Experiment e{"The variants of FRB on a game",
               "A Gaussian 40 × 40 game on two simplices, with 0.1‖·‖²/2 added for each player, which makes "
               "it strongly monotone. Each variant has its "
               "default step. The paper has no experiment and no explicit rate; the bound drawn is Theorem "
               "4.1 of Kim, on the resolvent found by FRB."};
  const auto skew = [](const MatrixXd& payoff) {
    MatrixXd matrix = MatrixXd::Zero(2 * n, 2 * n);
    matrix.topRightCorner(n, n) = payoff;
    matrix.bottomLeftCorner(n, n) = -payoff.transpose();
    return matrix;
  };
  const MatrixXd game = skew(gaussian(n, n, 81));
  const MatrixXd noise = skew(gaussian(n, n, 82));
  const MatrixXd whole = game + 0.1 * MatrixXd::Identity(2 * n, 2 * n);
  const Affine field{whole};
  const auto simplices =
      make_resolvent([simplex = prox::Simplex{}](const VectorXd& x, double step, VectorXd& out) {
        simplex.resolvent(x.head(n), step, out.head(n));
        simplex.resolvent(x.tail(n), step, out.tail(n));
      });
  // A metric that is constant on each simplex leaves the projections as they are.
  VectorXd metric = VectorXd::Constant(2 * n, 2);
  metric.tail(n).setConstant(0.5);
  const auto in_metric = make_metric_resolvent([&](const VectorXd& rhs, double step, VectorXd& out) {
    simplices.resolvent(VectorXd(rhs.cwiseQuotient(metric)), step, out);
  });

  const VectorXd start = VectorXd::Constant(2 * n, 1.0 / n);
  auto comparison = compare(e, "frb_game", "The variants of FRB on a game",
                            frb_resolvent(simplices, field, 1.0), start, 200);
  comparison.add("Kim on frb_resolvent", Kim{});
  const auto add = [&](const std::string& label, const auto& method) {
    const Curve curve =
        trace(label, method, start, count, [](const auto& step) { return std::pow(step.residual(), 2); });
    e.figures[0].curves.push_back(curve);
    e.claims.push_back({label + " converges (a millionfold fall)",
                        "from " + brief(curve.y.front()) + " to " + brief(curve.late()),
                        curve.late() < 1e-6 * curve.y.front()});
  };
  add("fixed step", frb(simplices, field));
  add("line search", frb(simplices, field, LineSearch{}));
  add("relaxed inertial", inertial_frb(simplices, field, {.inertia = 0.1, .relaxation = 0.9}));
  add("three operators", three_operator_frb(simplices, Affine{game}, prox::SquaredDistance{0.0, 0.1}));
  add("stochastic",
      stochastic_frb(simplices, std::vector{Affine{whole + noise}, Affine{whole - noise}}, std::mt19937(83)));
  add("in a metric", metric_frb(in_metric, field, metric, 0.49 / (field.lipschitz() + 0.1)));
  add("Tseng", tseng(simplices, field));
  return e;
}

Experiment two_step_inertia() {
  Experiment e{
      "Two-step against one-step inertia",
      "θ = 0.1 with δ = −0.14, against θ = 0.1 with δ = 0, and no inertia. The inertial curves show the "
      "least residual so far, which is what "
      "their bound is on. The claims are what one would hope of the method; its paper was not at hand."};
  const auto run = [&](const std::string& name, const std::string& problem, const auto& splitting,
                       const VectorXd& start) {
    auto comparison = compare(e, name, "Two-step inertia: " + problem, splitting, start, 20'000);
    comparison.add("no inertia", ProximalPoint{}, 0, false);
    comparison.add("one step", TwoStepInertial{.theta = 0.1, .delta = 0}, 0, false);
    comparison.add("two steps", TwoStepInertial{});
    for (auto check = e.checks.end() - 3; check != e.checks.end(); ++check) check->label += ", " + problem;
    e.claim_below("On " + problem + ", two steps beat one", e.figures.back(), "two steps", "one step");
    e.claim_below("On " + problem + ", two steps beat none", e.figures.back(), "two steps", "no inertia");
  };
  const MatrixXd a = gaussian(40, 100, 91);
  run("inertia_pursuit", "basis pursuit",
      douglas_rachford(onto_solutions(a, a * sparse_gaussian(100, 92)), prox::L1{1.0}, 1.0),
      VectorXd::Zero(100));
  run("inertia_tv", "total-variation least squares", tv_least_squares(), VectorXd::Zero(99));
  run("inertia_feasibility", "a feasibility problem",
      douglas_rachford(onto_solutions(a, a * sparse_gaussian(100, 93).cwiseAbs()), prox::Box{0, infinity},
                       1.0),
      gaussian(100, 94));
  return e;
}

}  // namespace minty::papers
