// Kim's Figures 1 to 5.
#include "comparison.hpp"

namespace minty::papers {
namespace kim_trials {

const std::string plain = "proximal point";
const std::string guler = "Güler's first";
const std::string kim = "Kim";

std::string restarted(Index every) { return "Kim, restarted every " + std::to_string(every); }

const Figure& add_methods(Trial& trial, auto& comparison, std::initializer_list<Index> restarts) {
  comparison.add(plain, ProximalPoint{});
  comparison.add(guler, GulerFirst{});
  comparison.add(kim, Kim{});
  for (const Index every : restarts) comparison.add(restarted(every), Kim{}, every);
  return trial.figures.front();
}

/// (36), which is (29) where μ = 0.
auto rotation(double mu) {
  const double turn = 1 / std::sqrt(99.0);
  return assume_convex(inclusion(Affine{MatrixXd{{mu, turn}, {-turn, mu}}}, 1.0));
}

void figure_1(Trial& trial) {
  const VectorXd start = VectorXd::Unit(2, 0);
  Comparison comparison(trial, "kim_1", "Kim, Figure 1: the rotation", Axes::log_log, rotation(0), start,
                        100);
  comparison.set_squared_distance(1);
  const Figure& figure = add_methods(trial, comparison, {});
  Figure& paths = trial.add(
      {"kim_1_paths", "Kim, Figure 1: the iterates", "second entry", Axes::plane, {}, "first entry"});
  const auto add_path = [&](const std::string& label, const auto& policy, Index count) {
    Curve& path = paths.curves.emplace_back(Curve{label, {0}, {1}});
    for (const auto& step : iterate(rotation(0), Restarted{policy, Every{count}}, start)) {
      path.x.push_back(step.x()[0]);
      path.y.push_back(step.x()[1]);
      if (step.count() == count) break;
    }
  };
  add_path(plain, ProximalPoint{}, 100);
  add_path(guler + ", 16 steps", GulerFirst{}, 16);
  add_path(kim, Kim{}, 100);
  const double last = figure[plain].y.back() / bound(ProximalPoint{}, 100);
  trial.claims.push_back({"The plain method attains its bound", "ratio", last, std::abs(last - 1) < 1e-9});
  trial.claim_diverges("Güler's first method diverges", figure[guler]);
  trial.claim_faster("Kim's is faster than the plain method", figure[kim], figure[plain]);
}

void figure_2(Trial& trial) {
  constexpr double mu = 0.02;
  const Index for_residual = StronglyMonotone{.modulus = mu}.interval();
  const Index for_gap = StronglyMonotone{.modulus = 2 * mu}.interval();
  Comparison comparison(trial, "kim_2", "Kim, Figure 2: the damped rotation", Axes::semi_log, rotation(mu),
                        VectorXd::Unit(2, 0), 200);
  comparison.set_squared_distance(1);
  Figure& gaps = comparison.also_measure("gap", "saddle gap",
                                         [](const VectorXd& x) { return mu / 2 * x.squaredNorm(); });
  const Figure& figure = add_methods(trial, comparison, {17, 34, for_gap, for_residual});
  trial.claim_faster("Without restarts the plain method is faster", figure[plain], figure[kim]);

  const auto ends = [&](const Figure& of) {
    std::vector<double> values;
    for (const Index every : {Index{17}, Index{34}, for_gap, for_residual})
      values.push_back(of[restarted(every)].late());
    return values;
  };
  const double slowest = std::ranges::max(ends(figure)) / figure[plain].late();
  trial.claims.push_back(
      {"Each restarted run beats it", "largest ratio at the end", slowest, 1.1 * slowest < 1});
  const double loss = std::min(ends(figure)[3] / std::ranges::min(ends(figure)),
                               ends(gaps)[2] / std::ranges::min(ends(gaps)));
  trial.claims.push_back({"e/(λμ) is not best for the residual, nor e/(2λμ) for the gap",
                          "smaller ratio to the best", loss, loss > 1.1});

  // (35): an epoch of k steps divides the gap by 2λμk.
  const Curve& gap = gaps[restarted(for_gap)];
  const auto epoch = static_cast<std::size_t>(for_gap);
  const double factor = 2 * mu * static_cast<double>(for_gap);
  const Curve limit = bound_curve("", 2, [&](double j) { return mu / 2 * std::pow(factor, -j); });
  trial.claim_bounded("Restarts every e/(2λμ) shrink the gap as in (35)",
                      {"", {gap.y[epoch - 1], gap.y[2 * epoch - 1]}}, limit);
}

void figure_3(Trial& trial) {
  Random random(trial);
  const MatrixXd a = random.matrix(20, 100);
  const VectorXd b = a * random.sparse(100, trial.number("threshold"));
  Comparison comparison(trial, "kim_3", "Kim, Figure 3: basis pursuit", Axes::log_log,
                        assume_convex(proximal_multipliers(prox::L1{1.0}, a, b, 0.01)), VectorXd::Zero(120),
                        100);
  comparison.find_distance();
  const Figure& figure = add_methods(trial, comparison, {30});
  trial.claim_diverges("Güler's first method diverges", figure[guler]);
  trial.claim_faster("Kim's is faster than the plain method", figure[kim], figure[plain]);
  trial.claim_faster("Restarts every 30 speed it up", figure[restarted(30)], figure[kim]);
}

void figure_4(Trial& trial) {
  Random random(trial);
  const MatrixXd k = random.matrix(500, 1000);
  const VectorXd b = random.normal(500);
  // Outside the range of Kᵀ there is no saddle point.
  const VectorXd a = trial.has("a", "anywhere")
                         ? random.normal(1000)
                         : VectorXd(k.transpose() * random.normal(500) / std::sqrt(500.0));
  const auto linear =
      make_resolvent([&](const VectorXd& u, double step, VectorXd& out) { out = u - step * a; });
  const double step = 0.99 / norm_estimate(k);
  const auto splitting = assume_convex(pdhg(linear, k, prox::Point{b}, {step, step}));
  const VectorXd start = VectorXd::Constant(1500, 10);
  Comparison comparison(trial, "kim_4", "Kim, Figure 4: a bilinear game", Axes::log_log, splitting, start,
                        100);
  if (trial.drawn)
    comparison.set_squared_distance(pdhg_squared_norm(k, step, reference(splitting, start).state - start));
  const Figure& figure = add_methods(trial, comparison, {10});
  const double ratio = end_ratio(figure[kim], figure[plain]);
  trial.claim_diverges("Güler's first method diverges", figure[guler]);
  trial.claims.push_back(
      {"Kim's and PDHG are comparable", "ratio at the end", ratio, ratio > 0.1 && ratio < 10});
  trial.claim_faster("Restarts every 10 make it much faster", figure[restarted(10)], figure[kim], 10);
}

void figure_5(Trial& trial) {
  Random random(trial);
  Comparison comparison(trial, "kim_5", "Kim, Figure 5: total-variation least squares", Axes::log_log,
                        assume_convex(tv_least_squares(random, trial.number("height"))), VectorXd::Zero(99),
                        trial.integer("length"));
  comparison.find_distance();
  const Curve& admm = comparison.add("ADMM", ProximalPoint{});
  comparison.add(kim, Kim{});
  const Curve& with_restarts = comparison.add(restarted(20), Kim{}, 20);
  trial.claims.push_back(
      {"ADMM's rate is comparable to 1/n²", "slope", admm.slope(), std::abs(admm.slope() + 2) <= 0.5});
  trial.claim_linear("Restarts every 20 give a linear rate", with_restarts);
  Figure& again = trial.add(trial.figures.front());
  again.name += "_linear";
  again.axes = Axes::semi_log;
  std::erase_if(again.curves, [](const Curve& curve) { return curve.is_bound; });
}

}  // namespace kim_trials

std::vector<Experiment> kim_experiments() {
  using namespace kim_trials;
  return {
      {"kim_1", "Kim, §4, Figure 1", figure_1, 1},
      {"kim_2", "Kim, §5, Figure 2", figure_2, 1},
      {"kim_3", "Kim, §6.1, Figure 3", figure_3, 10, {{"threshold", "1.5", {"1", "1.5", "2"}}, entries}},
      {"kim_4", "Kim, §6.2, Figure 4", figure_4, 10, {{"a", "in range", {"in range", "anywhere"}}, entries}},
      {"kim_5",
       "Kim, §6.4, Figure 5",
       figure_5,
       10,
       {{"length", "10000", {"100", "300", "1000", "3000", "10000", "30000"}},
        {"height", "1", {"1", "10", "100"}},
        entries}}};
}

}  // namespace minty::papers
