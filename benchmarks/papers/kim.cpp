// Kim's Figures 1 to 5.
#include "comparison.hpp"

namespace minty::papers {
namespace {

const std::string plain = "proximal point";
const std::string guler = "Güler's first";
const std::string kim = "Kim";

std::string restarted(Index every) { return "Kim, restarted every " + std::to_string(every); }

void add_methods(auto& comparison, std::initializer_list<Index> restarts) {
  comparison.add(plain, ProximalPoint{});
  comparison.add(guler, GulerFirst{});
  comparison.add(kim, Kim{});
  for (const Index every : restarts) comparison.add(restarted(every), Kim{}, every);
}

/// (36), which is (29) where μ = 0.
auto rotation(double mu) {
  const double turn = 1 / std::sqrt(99.0);
  return assume_convex(inclusion(Affine{MatrixXd{{mu, turn}, {-turn, mu}}}, 1.0));
}

}  // namespace

Experiment kim_1() {
  Experiment e{"Kim, Figure 1", "The worst case (29) of the proximal point method, with N = 100."};
  const VectorXd start = VectorXd::Unit(2, 0);
  Comparison comparison(e, "kim_1", "Kim, Figure 1: the rotation", rotation(0), start, 1, 100);
  add_methods(comparison, {});
  Figure paths{"kim_1_paths", "Kim, Figure 1: the iterates", "second entry", {}, "first entry", false};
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
  e.figures.push_back(paths);
  const double last = e.figures[0][plain].y.back() / bound(ProximalPoint{}, 100);
  e.claims.push_back({"The proximal point method attains its bound at n = N", "the ratio is " + brief(last),
                      std::abs(last - 1) < 1e-9});
  e.claim_diverges("Güler's first method diverges", e.figures[0][guler]);
  e.claim_below("Kim's method is faster than the proximal point method", e.figures[0], kim, plain);
  return e;
}

Experiment kim_2() {
  Experiment e{"Kim, Figure 2", "The strongly monotone operator (36), with μ = 0.02."};
  Comparison comparison(e, "kim_2", "Kim, Figure 2: the damped rotation", rotation(0.02),
                        VectorXd::Unit(2, 0), 1, 200);
  comparison.also_measure(
      "kim_2_gap", "Kim, Figure 2: the saddle gap", "gap",
      [](const VectorXd& x, const VectorXd& /*second*/) { return 0.01 * x.squaredNorm(); });
  add_methods(comparison, {17, 34, 68, 136});
  e.claim_below("The proximal point method is faster than Kim's without restarts", e.figures[0], plain, kim);
  e.claim_below("Restarts every 68 make Kim's the faster", e.figures[0], restarted(68), plain);
  e.claim_below("The theory's interval of 136 is not the best here: 34 is better", e.figures[0],
                restarted(34), restarted(136));
  return e;
}

Experiment kim_3() {
  Experiment e{
      "Kim, Figure 3",
      "Basis pursuit with a Gaussian 20 × 100 matrix, by the proximal method of multipliers with λ = 0.01."};
  const MatrixXd a = gaussian(20, 100, 31);
  const auto splitting =
      assume_convex(proximal_multipliers(prox::L1{1.0}, a, a * sparse_gaussian(100, 32), 0.01));
  auto comparison = compare(e, "kim_3", "Kim, Figure 3: basis pursuit", splitting, VectorXd::Zero(120), 100);
  add_methods(comparison, {30});
  e.claim_diverges("Güler's first method diverges", e.figures[0][guler]);
  e.claim_below("Kim's method is faster than the plain one", e.figures[0], kim, plain);
  e.claim_below("Restarts every 30 make it faster still", e.figures[0], restarted(30), kim);
  return e;
}

Experiment kim_4() {
  Experiment e{"Kim, Figure 4",
               "A bilinear game with a Gaussian 500 × 1000 matrix K, by PDHG. Its vector a is drawn from the "
               "range of Kᵀ, "
               "since otherwise there is no saddle point."};
  const MatrixXd k = gaussian(500, 1000, 41);
  const VectorXd a = k.transpose() * gaussian(500, 42) / std::sqrt(500.0);
  const auto linear =
      make_resolvent([&](const VectorXd& u, double step, VectorXd& out) { out = u - step * a; });
  const double step = 0.99 / norm_estimate(k);
  const auto splitting = assume_convex(pdhg(linear, k, prox::Point{gaussian(500, 43)}, {step, step}));
  const VectorXd start = VectorXd::Constant(1500, 10);
  const double distance = pdhg_squared_norm(k, step, reference(splitting, start).state - start);
  Comparison comparison(e, "kim_4", "Kim, Figure 4: a bilinear game", splitting, start, distance, 100);
  add_methods(comparison, {10});
  const double ratio = e.figures[0][kim].late() / e.figures[0][plain].late();
  e.claim_diverges("Güler's first method diverges", e.figures[0][guler]);
  e.claims.push_back({"PDHG and its accelerated form are comparable (within tenfold)",
                      "Kim's ends at " + brief(ratio) + " times PDHG's", ratio > 0.1 && ratio < 10});
  e.claim_below("Restarts every 10 give a large gain (tenfold)", e.figures[0], restarted(10), plain, 10);
  return e;
}

Experiment kim_5() {
  Experiment e{"Kim, Figure 5",
               "Least squares with total variation, 5 × 100, by ADMM with γ = 3 and ρ = 0.05. The paper "
               "gives no length of run; the first 500 steps here hardly move, so it takes 20,000."};
  auto comparison = compare(e, "kim_5", "Kim, Figure 5: total-variation least squares",
                            assume_convex(tv_least_squares()), VectorXd::Zero(99), 20'000);
  add_methods(comparison, {20});
  const double slope = e.figures[0][plain].slope();
  e.claims.push_back({"Plain ADMM has a rate like 1/n² or better (slope below −1.5)",
                      "its slope is " + brief(slope), slope < -1.5});
  e.claim_below("Restarts every 20 speed up the accelerated ADMM", e.figures[0], restarted(20), kim);
  return e;
}

}  // namespace minty::papers
