// Malitsky and Tam's Remark 2.8, and their variants on a game.
#include "comparison.hpp"

namespace minty::papers {
namespace frb_trials {

/// `measure(step)` at each of the first evaluations of a method that no policy accelerates.
Curve trace(const std::string& label, const auto& method, const VectorXd& start, Index count,
            const auto& measure) {
  Curve curve{label};
  for (const auto& step : iterate(method, ProximalPoint{}, start)) {
    curve.y.push_back(measure(step));
    if (step.count() == count || curve.has_converged()) break;
  }
  return curve;
}

void rotation(Trial& trial) {
  constexpr Index count = 100;
  const Affine turn{MatrixXd{{0, 1}, {-1, 0}}};
  const prox::Box all{-infinity, infinity};
  const VectorXd start = VectorXd::Unit(2, 0);
  const auto distance = [](const auto& step) { return step.state().norm(); };
  Figure& figure = trial.add({"frb_rotation", "Malitsky and Tam, Remark 2.8: the rotation",
                              "distance to the solution", Axes::semi_log});
  figure.curves = {trace("FRB", frb(all, turn, 0.49), start, count, distance),
                   trace("Tseng", tseng(all, turn, std::sqrt(0.5)), start, count, distance),
                   trace("forward-backward", forward_method(turn, 0.49), start, count, distance)};
  const auto claim_rate = [&](const std::string& label, double rate, double constant) {
    const Curve& curve = figure[label];
    figure.curves.push_back(
        bound_curve("bound: " + label, count, [&](double n) { return constant * std::pow(rate, n); }));
    trial.check(curve, figure.curves.back());
    const double measured = curve.y[count - 1] / curve.y[count - 2];
    trial.claims.push_back(
        {label + " contracts at the stated rate", "rate", measured, std::abs(measured - rate) < 1e-6});
  };
  // FRB's iterates are a sum of two geometric sequences, and the sizes of their coefficients add up to
  // 1/root.
  const double root = std::sqrt(1 - 4 * 0.49 * 0.49);
  claim_rate("FRB", std::sqrt((1 + root) / 2), 1 / root);
  claim_rate("Tseng", std::sqrt(0.75), 1);
  trial.claim_faster("FRB is faster than Tseng", figure["FRB"], figure["Tseng"]);
  trial.claim_diverges("Forward-backward diverges", figure["forward-backward"]);
}

void variants(Trial& trial) {
  constexpr Index n = 40;
  constexpr Index count = 5000;
  Random random(trial);
  const auto skew = [](const MatrixXd& payoff) {
    MatrixXd matrix = MatrixXd::Zero(2 * n, 2 * n);
    matrix.topRightCorner(n, n) = payoff;
    matrix.bottomLeftCorner(n, n) = -payoff.transpose();
    return matrix;
  };
  const MatrixXd game = skew(random.normal(n, n));
  const MatrixXd noise = skew(random.normal(n, n));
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
  Comparison comparison(trial, "frb_game", "The variants of FRB on a game", Axes::semi_log,
                        frb_resolvent(simplices, field, 1.0), start, 200);
  if (trial.drawn) {
    comparison.find_distance();
    comparison.add("Kim on frb_resolvent", Kim{});
    // Its bound is checked, but each of its evaluations is a whole inner solve, so it is not drawn.
    trial.figures.front().curves.clear();
  }
  const auto add = [&](const std::string& label, const auto& method) {
    const Curve& curve = trial.figures.front().curves.emplace_back(
        trace(label, method, start, count, [](const auto& step) { return std::pow(step.residual(), 2); }));
    trial.claim_linear(label + ": a linear rate", curve);
  };
  add("fixed step", frb(simplices, field));
  add("line search", frb(simplices, field, LineSearch{}));
  add("relaxed inertial", inertial_frb(simplices, field, {.inertia = 0.1, .relaxation = 0.9}));
  add("three operators", three_operator_frb(simplices, Affine{game}, prox::SquaredDistance{0.0, 0.1}));
  add("stochastic", stochastic_frb(simplices, std::vector{Affine{whole + noise}, Affine{whole - noise}},
                                   std::mt19937(trial.seed)));
  add("in a metric", metric_frb(in_metric, field, metric, 0.49 / (field.lipschitz() + 0.1)));
  add("Tseng", tseng(simplices, field));
}

/// The paper leaves open whether FRB can be accelerated. Anchoring does so, in one loop.
void acceleration(Trial& trial) {
  constexpr Index n = 100;
  constexpr Index calls = 20000;
  Random random(trial);
  const Part strategy{prox::Simplex{}, n};
  const auto simplices = separable_sum(strategy, strategy);
  const BilinearSaddle field{random.normal(n, n)};
  const auto game = extragradient(simplices, field, 1 / field.lipschitz());
  const VectorXd start = VectorXd::Constant(2 * n, 1.0 / n);
  Figure& figure =
      trial.add({"frb_accelerated", "Acceleration in one loop, on a matrix game", "squared residual"});
  figure.x_label = "calls of B";
  const auto square = [](const auto& step) { return std::pow(step.residual(), 2); };
  figure.curves.push_back(trace("FRB", frb(simplices, field), start, calls, square));
  const auto in_calls = [&](Curve curve) -> const Curve& {
    for (std::size_t k = 1; k <= curve.y.size(); ++k) curve.x.push_back(2 * static_cast<double>(k));
    return figure.curves.emplace_back(curve);
  };
  const auto add = [&](const std::string& label, const auto& policy) -> const Curve& {
    Curve curve{label};
    for (const auto& step : iterate(game, policy, start)) {
      curve.y.push_back(square(step));
      if (2 * step.count() == calls || curve.has_converged()) break;
    }
    return in_calls(curve);
  };
  const double reach = (solve(game, start).x - start).norm() / game.step();
  const auto add_with_bound = [&](const std::string& label, const auto& policy) {
    const Curve& curve = add(label, policy);
    trial.check(curve, in_calls(bound_curve("bound: " + label, curve.y.size(), [&](double k) {
                  return reach * reach * extragradient_bound(policy, static_cast<Index>(k));
                })));
  };
  add_with_bound("Halpern", Halpern{});
  add_with_bound("Symplectic", Symplectic{});
  const double ratio = add("Halpern, restarted", Restarted{Halpern{}}).y.back() / figure["FRB"].y.back();
  trial.claims.push_back({"Restarted, it ends 100 times below FRB", "ratio", ratio, ratio <= 0.01});
}

}  // namespace frb_trials

std::vector<Experiment> frb_experiments() {
  using namespace frb_trials;
  return {{"frb_rotation", "Malitsky and Tam, §2, Remark 2.8", rotation, 1},
          {"frb_game", "", variants},
          {"frb_accelerated", "", acceleration}};
}

}  // namespace minty::papers
