// Yuan and Zhang's Figures 2 to 5.
#include <Eigen/SparseCholesky>

#include "comparison.hpp"

namespace minty::papers {
namespace symplectic_trials {

constexpr Symplectic symplectic{.r = 2, .c = 1};

struct Curves {
  const Curve& plain;
  const Curve& symplectic;
  const Curve& restarted;
};

Curves add_methods(auto& comparison, const std::string& plain, Index every = 50) {
  return {comparison.add(plain, ProximalPoint{}), comparison.add("symplectic", symplectic),
          comparison.add("symplectic, restarted every " + std::to_string(every), symplectic, every)};
}

void figure_2(Trial& trial) {
  Random random(trial);
  const MatrixXd a = random.matrix(100, 200);
  const VectorXd b = trial.number("scale of b") * random.normal(100);
  Comparison comparison(
      trial, "symplectic_2", "Yuan and Zhang, Figure 2: basis pursuit", Axes::semi_log,
      admm(onto_solutions(a, b), Identity(200, -1), prox::L1{1.0}, Identity(200), 0.0, 10.0),
      VectorXd::Zero(200), 5000);
  comparison.find_distance();
  const Curves curves = add_methods(comparison, "ADMM");
  trial.claim_faster("Symplectic ADMM is faster than ADMM", curves.symplectic, curves.plain);
  trial.claim_faster("Restarts every 50 speed it up", curves.restarted, curves.symplectic);
  trial.claim_linear("They give a linear rate", curves.restarted);
}

/// The matrix (I; I; D) of (55).
Eigen::SparseMatrix<double> copies_and_differences(Index n) {
  MatrixXd matrix(3 * n - 1, n);
  matrix << MatrixXd::Identity(n, n), MatrixXd::Identity(n, n), MatrixXd::Identity(n - 1, n);
  matrix.bottomRows(n - 1).diagonal(1).setConstant(-1);
  return matrix.sparseView();
}

void figure_3(Trial& trial) {
  Random random(trial);
  const MatrixXd a = trial.number("scale of A") * random.matrix(100, 200);
  const prox::LeastSquares loss{a, VectorXd(trial.number("scale of b") * random.normal(100))};
  const auto terms = make_resolvent([&](const VectorXd& x, double step, VectorXd& out) {
    loss.resolvent(x.head(200), step, out.head(200));
    prox::L1{5.0}.resolvent(x.segment(200, 200), step, out.segment(200, 200));
    prox::L1{10.0}.resolvent(x.tail(199), step, out.tail(199));
  });
  const Eigen::SparseMatrix<double> copies = copies_and_differences(200);
  const Eigen::SimplicialLDLT<Eigen::SparseMatrix<double>> normal(copies.transpose() * copies);
  const auto free = make_subproblem([&](const VectorXd& target, double /*rho*/, VectorXd& y) {
    y = normal.solve(VectorXd(copies.transpose() * target));
  });
  const auto objective = [&](const VectorXd& y) {
    return loss.value(y) + 5 * y.lpNorm<1>() + 10 * (y.head(199) - y.tail(199)).lpNorm<1>();
  };
  const auto splitting = admm(free, copies, terms, 1.0);
  const VectorXd start = random.normal(599);
  Comparison comparison(trial, "symplectic_3", "Yuan and Zhang, Figure 3: the fused lasso", Axes::log_log,
                        splitting, start, 20'000);
  if (trial.drawn) {
    const auto exact = reference(splitting, start);
    comparison.set_squared_distance((exact.state - start).squaredNorm());
    comparison.also_measure("objective", "|F(y) − F*|", [&, least = objective(exact.x)](const VectorXd& y) {
      return std::abs(objective(y) - least);
    });
  }
  const Curves curves = add_methods(comparison, "ADMM");
  const double early = curves.plain.around(100) / curves.symplectic.around(100);
  trial.claims.push_back({"At first ADMM is faster", "ratio at n = 100", early, 1.1 * early < 1});
  trial.claim_faster("In the end symplectic ADMM is faster", curves.symplectic, curves.plain);
  trial.claim_faster("Restarts speed it up", curves.restarted, curves.symplectic);
}

void figure_4(Trial& trial) {
  Random random(trial);
  const Index m = trial.integer("m");
  const MatrixXd k = random.matrix(2 * m, m);
  const VectorXd a = random.normal(m);
  const VectorXd b = random.normal(2 * m);
  const prox::Simplex simplex;
  const auto f = make_resolvent(
      [&](const VectorXd& x, double step, VectorXd& out) { simplex.resolvent(x - step * a, step, out); });
  // g(w) = max(w − b), whose conjugate is ⟨b, y⟩ on the simplex.
  const auto g = make_resolvent([&](const VectorXd& w, double step, VectorXd& out) {
    simplex.resolvent((w - b) / step, 1.0, out);
    out = w - step * out;
  });
  const auto worst_loss = [&](const VectorXd& x) { return a.dot(x) + (k * x - b).maxCoeff(); };
  const double step = 0.99 / norm_estimate(k);
  const auto splitting = pdhg(f, k, g, {step, step});
  const VectorXd start = random.normal(3 * m);
  Comparison comparison(trial, "symplectic_4", "Yuan and Zhang, Figure 4: a game on simplices",
                        Axes::semi_log, splitting, start, 10'000);
  if (trial.drawn) {
    const auto exact = reference(splitting, start);
    comparison.set_squared_distance(pdhg_squared_norm(k, step, exact.state - start));
    comparison.also_measure("value", "max F(x, ·) − F*", [&, least = worst_loss(exact.x)](const VectorXd& x) {
      return std::abs(worst_loss(x) - least);
    });
  }
  const Curves curves = add_methods(comparison, "PDHG", trial.integer("restart"));
  trial.claim_faster("Symplectic PDHG is faster than PDHG", curves.symplectic, curves.plain);
  const double gain = end_ratio(curves.restarted, curves.symplectic);
  trial.claims.push_back({"Restarts do not speed it up", "ratio at the end", gain, 1.1 * gain >= 1});
  trial.claim_faster("Restarted, it is still faster than PDHG", curves.restarted, curves.plain);
}

void figure_5(Trial& trial) {
  Random random(trial);
  const MatrixXd a = random.matrix(100, 200);
  const auto splitting = admm(prox::LeastSquares{a, random.normal(100)}, Identity(200),
                              prox::L1{trial.number("μ")}, trial.number("penalty"));
  Comparison comparison(
      trial, "symplectic_5",
      "Yuan and Zhang, Figure 5: the lasso, with the penalty " + trial.setting.at("penalty"), Axes::semi_log,
      splitting, VectorXd::Zero(200), trial.integer("length"));
  comparison.find_distance();
  const Curve& plain = comparison.add("ADMM", ProximalPoint{});
  const Curve& small = comparison.add("symplectic, C = 1", symplectic);
  const Curve& large =
      comparison.add("symplectic, C = 16", Symplectic{.r = 2, .c = 16, .allow_unproven = true});
  trial.claim_faster("With C = 1 it is slower than ADMM", plain, small);
  trial.claim_faster("With C = 16 it is much faster than ADMM", large, plain, 10);
}

}  // namespace symplectic_trials

std::vector<Experiment> symplectic_experiments() {
  using namespace symplectic_trials;
  return {{"symplectic_2",
           "Yuan and Zhang, §5.3, Figure 2",
           figure_2,
           10,
           {{"scale of b", "1", {"0.1", "1", "10"}}, entries}},
          {"symplectic_3",
           "Yuan and Zhang, §5.3, Figure 3",
           figure_3,
           10,
           {{"scale of A", "1", {"1", "3", "10"}}, {"scale of b", "1", {"1", "10"}}, entries}},
          {"symplectic_4",
           "Yuan and Zhang, §5.4, Figure 4",
           figure_4,
           10,
           {{"m", "100", {"25", "100", "200", "400"}}, {"restart", "50", {"10", "50", "250"}}, entries}},
          {"symplectic_5",
           "Yuan and Zhang, §6, Figure 5",
           figure_5,
           10,
           {{"penalty", "100", {"0.1", "1", "3", "10", "30", "100", "300", "1000", "10000"}, "1"},
            {"length", "300", {"100", "300", "1000", "3000"}},
            {"μ", "1", {"0.1", "1", "10"}},
            entries}}};
}

}  // namespace minty::papers
