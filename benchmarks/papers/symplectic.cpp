// Yuan and Zhang's Figures 1 to 5.
#include <Eigen/Cholesky>

#include "comparison.hpp"

namespace minty::papers {
namespace {

const std::string plain = "proximal point";
const std::string symplectic = "symplectic";
const std::string restarted = "symplectic, restarted every 50";

void add_methods(auto& comparison) {
  comparison.add(plain, ProximalPoint{});
  comparison.add(symplectic, Symplectic{.r = 2, .c = 1});
  comparison.add(restarted, Symplectic{.r = 2, .c = 1}, 50);
}

struct Lasso {
  MatrixXd a = gaussian(100, 200, 11);
  VectorXd b = gaussian(100, 12);
  prox::LeastSquares<MatrixXd, VectorXd> loss{a, b};

  double objective(const VectorXd& x) const { return loss.value(x) + x.lpNorm<1>(); }
  auto by_admm(double penalty) const { return admm(loss, Identity(200), prox::L1{1.0}, penalty); }
};

}  // namespace

Experiment symplectic_1() {
  Experiment e{
      "Yuan and Zhang, Figure 1",
      "A Gaussian 100 × 200 lasso with μ = 1, split as x = y, by ALM. The paper's weights a = (k + 1)/4, b = "
      "k/2, "
      "c = (k + 2)/2 give the penalty 1, and plain ALM has the paper's penalty 10; it is also run with 1."};
  const Lasso lasso;
  const auto exact = reference(lasso.by_admm(10), VectorXd::Zero(200));
  const double optimum = lasso.objective(exact.z);
  // The unknowns are (x, y). Each subproblem is solved by minimising over x, which leaves a smooth term in y.
  MatrixXd split(200, 400);
  split << MatrixXd::Identity(200, 200), -MatrixXd::Identity(200, 200);
  const auto subproblem = make_subproblem([&lasso](const VectorXd& target, double rho, VectorXd& unknowns) {
    const auto envelope = make_forward(
        [&](const VectorXd& y, VectorXd& out) {
          lasso.loss.resolvent(y + target, 1 / rho, out);
          out = rho * (y + target - out);
        },
        rho);
    const auto inner = solve(inclusion(by_fista(envelope, prox::L1{1.0}), 100 / rho), ProximalPoint{},
                             unknowns.tail(200), {.tolerance = 1e-9});
    unknowns.tail(200) = inner.x;
    lasso.loss.resolvent(inner.x + target, 1 / rho, unknowns.head(200));
  });

  const VectorXd start = gaussian(200, 13);
  const double distance = (exact.dual - start).squaredNorm();
  e.figures = {{"symplectic_1", "Yuan and Zhang, Figure 1: the constraint", "‖x − y‖"},
               {"symplectic_1_objective", "Yuan and Zhang, Figure 1: the objective", "F(x) − F*"}};
  const auto add = [&](const std::string& label, const auto& policy, double penalty, Index every) {
    Curve violation{label, {}};
    Curve excess{label, {}};
    for (const auto& step :
         iterate(alm(subproblem, split, 0.0, penalty), Restarted{policy, Every{every}}, start)) {
      violation.y.push_back((split * step.x()).norm());
      excess.y.push_back(std::abs(lasso.objective(step.x().head(200)) - optimum));
      if (step.count() == 1000) break;
    }
    e.figures[0].curves.push_back(violation);
    e.figures[1].curves.push_back(excess);
  };
  const ConvexSymplectic policy{[](Index index) {
    const auto k = static_cast<double>(index);
    return SymplecticWeights{.a = (k + 1) / 4, .b = k / 2, .c = (k + 2) / 2};
  }};
  add("ALM, penalty 10", ProximalPoint{}, 10, 1000);
  add("ALM, penalty 1", ProximalPoint{}, 1, 1000);
  add(symplectic, policy, 1, 1000);
  add(restarted, policy, 1, 50);

  // Corollary 1 bounds the least violation so far.
  Curve least = e.figures[0][symplectic];
  Curve limit{.label = "bound on the least so far: symplectic", .y = {}, .is_bound = true};
  double squares = 0;
  for (std::size_t k = 0; k < least.y.size(); ++k) {
    squares += std::pow(policy.schedule(static_cast<Index>(k)).a, 2);
    limit.y.push_back(std::sqrt(distance / squares));
    if (k > 0) least.y[k] = std::min(least.y[k], least.y[k - 1]);
  }
  e.check(least, limit);
  e.figures[0].curves.push_back(limit);
  e.claim_below("Symplectic ALM is faster than ALM with the penalty 10", e.figures[0], symplectic,
                "ALM, penalty 10");
  e.claim_below("It is faster than ALM with the same penalty", e.figures[0], symplectic, "ALM, penalty 1");
  e.claim_below("Restarts every 50 speed it up", e.figures[0], restarted, symplectic);
  return e;
}

Experiment symplectic_2() {
  Experiment e{"Yuan and Zhang, Figure 2",
               "Basis pursuit with a Gaussian 100 × 200 matrix, by ADMM with ρ = 10, r = 2 and C = 1. The "
               "residual is ρ‖x − y‖."};
  const auto splitting = admm(onto_solutions(gaussian(100, 200, 21), gaussian(100, 22)), Identity(200, -1),
                              prox::L1{1.0}, Identity(200), 0.0, 10.0);
  auto comparison = compare(e, "symplectic_2", "Yuan and Zhang, Figure 2: basis pursuit", splitting,
                            VectorXd::Zero(200), 5000);
  add_methods(comparison);
  e.claim_below("Symplectic ADMM is faster than ADMM", e.figures[0], symplectic, plain);
  e.claim_below("Restarts every 50 speed it up", e.figures[0], restarted, symplectic);
  return e;
}

Experiment symplectic_3() {
  Experiment e{
      "Yuan and Zhang, Figure 3",
      "A Gaussian 100 × 200 fused lasso with μ₁ = 5 and μ₂ = 10, by ADMM with ρ = 1, r = 2 and C = 1."};
  const Lasso lasso;
  MatrixXd copies(599, 200);
  copies << MatrixXd::Identity(200, 200), MatrixXd::Identity(200, 200), differences(200);
  const auto terms = make_resolvent([&](const VectorXd& x, double step, VectorXd& out) {
    lasso.loss.resolvent(x.head(200), step, out.head(200));
    prox::L1{5.0}.resolvent(x.segment(200, 200), step, out.segment(200, 200));
    prox::L1{10.0}.resolvent(x.tail(199), step, out.tail(199));
  });
  const Eigen::LLT<MatrixXd> normal(copies.transpose() * copies);
  const auto free = make_subproblem([&](const VectorXd& target, double /*rho*/, VectorXd& y) {
    y = normal.solve(copies.transpose() * target);
  });
  const auto objective = [&](const VectorXd& y) {
    return lasso.loss.value(y) + 5 * y.lpNorm<1>() + 10 * (y.head(199) - y.tail(199)).lpNorm<1>();
  };
  const auto splitting = admm(free, copies, terms, 1.0);
  const VectorXd start = gaussian(599, 31);
  const auto exact = reference(splitting, start);
  Comparison comparison(e, "symplectic_3", "Yuan and Zhang, Figure 3: the fused lasso", splitting, start,
                        (exact.state - start).squaredNorm(), 20'000);
  comparison.also_measure(
      "symplectic_3_objective", "Yuan and Zhang, Figure 3: the objective", "|F(y) − F*|",
      [&](const VectorXd& y, const VectorXd& /*z*/) { return std::abs(objective(y) - objective(exact.x)); });
  add_methods(comparison);
  e.claim_below("In the end symplectic ADMM is faster than ADMM", e.figures[0], symplectic, plain);
  e.claim_below("Restarts improve it", e.figures[0], restarted, symplectic);
  return e;
}

Experiment symplectic_4() {
  Experiment e{"Yuan and Zhang, Figure 4",
               "A Gaussian game on two simplices, by PDHG with r = 2 and C = 1. The paper gives no size; "
               "this is 100 × 200."};
  const MatrixXd k = gaussian(200, 100, 41);
  const VectorXd a = gaussian(100, 42);
  const VectorXd b = gaussian(200, 43);
  const prox::Simplex simplex;
  const auto f = make_resolvent(
      [&](const VectorXd& x, double step, VectorXd& out) { simplex.resolvent(x - step * a, step, out); });
  // g(w) = max(w − b), whose conjugate is ⟨b, y⟩ on the simplex.
  const auto g = make_resolvent([&](const VectorXd& w, double step, VectorXd& out) {
    simplex.resolvent((w - b) / step, 1.0, out);
    out = w - step * out;
  });
  const double step = 0.99 / norm_estimate(k);
  const auto splitting = pdhg(f, k, g, {step, step});
  const VectorXd start = gaussian(300, 44);
  const auto exact = reference(splitting, start);
  const auto worst_loss = [&](const VectorXd& x) { return a.dot(x) + (k * x - b).maxCoeff(); };
  Comparison comparison(e, "symplectic_4", "Yuan and Zhang, Figure 4: a game on simplices", splitting, start,
                        pdhg_squared_norm(k, step, exact.state - start), 10'000);
  comparison.also_measure("symplectic_4_value", "Yuan and Zhang, Figure 4: the value", "max F(x, ·) − F*",
                          [&](const VectorXd& x, const VectorXd& /*dual*/) {
                            return std::abs(worst_loss(x) - worst_loss(exact.x));
                          });
  add_methods(comparison);
  e.claim_below("Symplectic PDHG is faster than PDHG", e.figures[0], symplectic, plain);
  e.claim_below("Restarts do not speed it up", e.figures[0], symplectic, restarted);
  e.claim_below("With restarts it is still faster than PDHG", e.figures[0], restarted, plain);
  return e;
}

Experiment symplectic_5() {
  Experiment e{"Yuan and Zhang, Figure 5",
               "The lasso of Figure 1, by ADMM with r = 2. The paper gives no penalty or length; these are 1 "
               "and 300. C = 16 has no guarantee."};
  const Lasso lasso;
  const VectorXd start = VectorXd::Zero(200);
  const auto exact = reference(lasso.by_admm(1), start);
  Comparison comparison(e, "symplectic_5", "Yuan and Zhang, Figure 5: a large C on the lasso",
                        lasso.by_admm(1), start, exact.state.squaredNorm(), 300);
  comparison.also_measure("symplectic_5_objective", "Yuan and Zhang, Figure 5: the objective", "F(y) − F*",
                          [&](const VectorXd& /*x*/, const VectorXd& y) {
                            return std::abs(lasso.objective(y) - lasso.objective(exact.z));
                          });
  comparison.add(plain, ProximalPoint{});
  comparison.add("symplectic, C = 1", Symplectic{.r = 2, .c = 1});
  comparison.add("symplectic, C = 16", Symplectic{.r = 2, .c = 16, .allow_unproven = true});
  e.claim_below("With C = 1 it is slower than ADMM", e.figures[0], plain, "symplectic, C = 1");
  e.claim_below("With C = 16 it is much faster than ADMM (tenfold)", e.figures[0], "symplectic, C = 16",
                plain, 10);
  return e;
}

}  // namespace minty::papers
